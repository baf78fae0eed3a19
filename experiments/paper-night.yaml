# The paper's 3D study in one night on two cores: its 100,000 samples and 500 trials, with the changes
# that make its networks work, on Kurkela-Zhu states. It takes 32 GB of disk. The pretrained
# `paper-anisotropic` is a smaller run of it. See docs/paper.md.
version: 1
seed: 0

grid:
  shape: 32x25x25

data:
  samples: 100000
  validationShare: 0.08
  families:
    - { kind: kurkela-zhu, share: 3 }
    # A network is worst at the edges of its data, so these two reach past those of the first.
    - { kind: kurkela-zhu, squeeze: [0.35, 4], momentum: [1.3, 2.3] }
    - { kind: kurkela-zhu, squeeze: [0.35, 4], momentum: [2, 5.5] }
  snapshots: 16
  firstTime: 0.001
  endTime: 12
  perturbations: { count: 2, blended: 1, nearEquilibrium: 0.2 }
  shardSamples: 192
  events: 16384
  evolutionEvents: 4096
  evolutionTolerance: 0.02

model:
  family: paper

search:
  trials: 500
  epochs: 9
  space:
    hidden: { choice: [128, 192, 256], repeat: [1, 2] }
    learningRate: { float: [1e-3, 4e-3], log: true }
    batchSize: 64
    pruning: none
    components: 112
    loss: relative
    displacement: 0.05
    anchored: true

ensemble:
  members: 10
  epochs: 100
  # Larger members would not fit in the package.
  atMost: { weights: 100000 }

validation:
  states: 16
  calibrationStates: 10
  families:
    - { kind: kurkela-zhu }
  # The networks miss the thresholds on the flattest and the densest of these states, and on
  # other forms.
  range:
    scatterers: [0.3, 6]
    leastPressure: [0.08, 0.34]
    distance: 13
  times: [0.01, 0.1, 0.3, 1, 3, 10]
  lateTime: 100
  thresholds:
    momentError: 0.02
    pressureError: 0.005
    bandCoverage: 0.9
    energyDrift: 1e-6
    equilibriumDistance: 0.002
