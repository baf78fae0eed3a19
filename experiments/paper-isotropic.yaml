# The isotropic study of Barrera Cabodevila, Kurkela and Lindenbauer, "Solving the QCD effective
# kinetic theory with neural networks", at its full size: a ReLU network for each kernel. It makes
# the pretrained `paper-isotropic`. See docs/paper.md.
version: 1
seed: 0

data:
  samples: 200000
  validationShare: 0.1
  families:
    - { kind: peak-and-dip, share: 0.3 }
    - { kind: peaks, share: 1.6 }
    - { kind: perturbed-thermal, share: 0.8 }
    - { kind: mixtures, share: 0.6, momentum: [1, 6] }
    # A network is worst at the edges of its data: dense soft peaks, and narrow hard ones.
    - { kind: peaks, share: 1.4, count: [1, 2], centre: [0, 3], width: [0.4, 1.4] }
    - { kind: peaks, share: 0.7, count: [1, 2], centre: [3, 7.5], width: [0.35, 0.9] }
  # Many short looks at evolutions teach more than a few long ones.
  snapshots: 8
  firstTime: 0.001
  perturbations: { count: 2 }

model:
  family: paper

search:
  trials: 500
  epochs: 3
  earlyStopping: { reduction: 9 }
  secondObjective: weights
  space:
    # The paper's widths go on to 512. Such networks are little better, and too large to ship.
    hidden: { choice: [16, 32, 64, 128, 192], repeat: [1, 5] }
    # Three epochs favour a higher rate than suits a member's forty.
    learningRate: { float: [5e-4, 6e-3], log: true }
    # These four depart from the paper's recipe.
    components: 28
    loss: relative
    displacement: 0.02
    anchored: true

ensemble:
  members: 10
  epochs: 40
  atMost: { weights: 80000 }

validation:
  states: 30
  calibrationStates: 30
  thresholds:
    momentError: 0.01
    bandCoverage: 0.9
    energyDrift: 1e-6
    equilibriumDistance: 0.002
