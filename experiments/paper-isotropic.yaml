# The isotropic study of Barrera Cabodevila, Kurkela and Lindenbauer, "Solving the QCD effective
# kinetic theory with neural networks", at its full size: a ReLU network for each kernel. With a
# `refine` section it makes the pretrained `paper-isotropic`. See docs/paper.md.
version: 1
seed: 0

data:
  samples: 200000
  families:
    - { kind: peak-and-dip, share: 0.4 }
    - { kind: peaks, share: 2 }
    - { kind: perturbed-thermal, share: 1.2 }
    # The paper's three families seldom draw a dense state with a soft peak.
    - { kind: mixtures, share: 1.4, momentum: [1, 6] }
  # Many short looks at evolutions teach more than a few long ones.
  snapshots: 12
  firstTime: 0.002
  perturbations: { count: 3 }

model:
  family: paper

search:
  trials: 500
  epochs: 3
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
