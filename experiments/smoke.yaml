# Every stage, in seconds: a check that the installation works.
# Its ensemble is rough, and its thresholds are loose to match.
version: 1

grid:
  shape: 32

data:
  samples: 4000

search:
  trials: 6
  epochs: 4
  space:
    hidden: { choice: [32, 64, 128], repeat: [1, 2] }
    learningRate: { float: [1e-3, 1e-2], log: true }
    batchSize: 64
    activation: silu

ensemble:
  members: 3
  epochs: 12

validation:
  states: 9
  calibrationStates: 9 # the fewest that support a 95% band
  thresholds:
    momentError: 0.02
