# Makes the pretrained `anisotropic` ensemble: ten ray networks for the elastic kernel, each with the
# exact inelastic kernel. docs/surrogate-method.md explains them.
version: 1
seed: 0

grid:
  shape: 32x25x25

data:
  # Each sample gives 625 rows, one for each ray, so a few thousand are enough.
  samples: 2400
  validationShare: 0.1
  families:
    - { kind: mixtures, share: 5 }
    - { kind: kurkela-zhu, share: 2 }
    - { kind: expanding-kurkela-zhu, share: 1.5 } # down to P_L/e of about 0.02
    - { kind: thermal-gaussians, share: 1.5, alpha: [0.65, 1.7] }
  snapshots: 6
  firstTime: 0.02
  endTime: 8
  perturbations: { count: 2, amplitude: [0.05, 1], nearEquilibrium: 0.2 }
  events: 262144 # about 5% noise in a label
  # A trajectory need only pass through typical states.
  evolutionEvents: 16384
  evolutionTolerance: 0.02
  shardSamples: 144

model:
  family: structured
  inelastic: exact

search:
  trials: 10
  epochs: 2
  earlyStopping: { kind: asha, reduction: 2 }
  space:
    hidden: { choice: [96, 128], repeat: [2, 2] }
    learningRate: { float: [2e-3, 6e-3], log: true }
    batchSize: 512

ensemble:
  members: 10
  epochs: 6

refine:
  # A member's evolution is cheap, so many short looks add the variety that `data` lacks.
  families:
    - { kind: kurkela-zhu, share: 3.2 }
    - { kind: mixtures, share: 2 }
    - { kind: expanding-kurkela-zhu, share: 0.8 }
  dwellPower: 0 # so that initial states, which pass quickly, are picked too
  labels: 400
  rounds: 1
  evolutions: 120
  snapshots: 4
  heldOut: 3
  epochs: 2
  learningRateFactor: 0.25
  share: 0.35

validation:
  states: 21
  calibrationStates: 39 # fewer give bands that are wider than they need be
  expandingCalibrationStates: 12
  times: [0.03, 0.1, 0.3, 1, 3, 10]
  lateTime: 100
  expanding:
    # The usual start with ξ = 4, followed past w̃ = 2.
    - {
        kind: expanding-kurkela-zhu,
        squeeze: [4, 4],
        momentum: [3.1, 3.1],
        startTime: [0.58, 0.58],
      }
  thresholds:
    momentError: 0.01
    pressureError: 0.005
    plOverEError: 0.01
    bandCoverage: { atLeast: 0.9, atMost: 0.99 }
    energyDrift: 1e-6
    equilibriumDistance: 0.002
