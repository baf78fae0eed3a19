# Every stage on a very coarse 3D grid, in under half a minute.
# Its ensemble is rough, and its thresholds are loose to match.
version: 1

grid:
  shape: 16x7x8

data:
  samples: 200
  snapshots: 5

search:
  trials: 4
  epochs: 3
  space:
    hidden: { choice: [32, 64], repeat: [1, 2] }

ensemble:
  members: 3
  epochs: 10

validation:
  states: 2
  calibrationStates: 0 # bands would need nine
  times: [0.1, 0.3, 1, 3]
  lateTime: 100
  thresholds:
    momentError: 0.05
    pressureError: 0.05
    equilibriumDistance: 0.02
