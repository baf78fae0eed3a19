# Makes the pretrained `isotropic` ensemble. It is `quickstart` with wider data and longer training.
version: 1
seed: 0

grid:
  shape: 64

data:
  samples: 60000
  validationShare: 0.1
  families:
    - { kind: peak-and-dip, share: 0.5 }
    - { kind: peaks, share: 2 }
    - { kind: perturbed-thermal, share: 1.5 }
    - { kind: mixtures, share: 2, momentum: [1, 6] }
  snapshots: 8
  perturbations: { count: 3 }

model:
  family: structured

search:
  trials: 12
  epochs: 4
  earlyStopping: { kind: asha, reduction: 2 }
  space:
    hidden: { choice: [128, 192, 256], repeat: [1, 2] }
    activation: { choice: [relu, silu] }
    learningRate: { float: [4e-3, 1e-2], log: true }

ensemble:
  members: 10
  epochs: 24

validation:
  states: 60
  calibrationStates: 60
  times: [0.03, 0.1, 0.3, 1, 3, 10]
  lateTime: 100
  thresholds:
    momentError: 0.005
    bandCoverage: { atLeast: 0.9, atMost: 0.99 }
    energyDrift: 1e-6
    equilibriumDistance: 0.002
