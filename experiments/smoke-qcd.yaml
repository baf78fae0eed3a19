# `smoke` with three flavours of quarks: every stage, in seconds.
# Its ensemble is rough, and its thresholds are loose to match.
version: 1

physics:
  nf: 3

grid:
  shape: 24
  pmax: 20

data:
  samples: 3000
  snapshots: 10
  perturbations: { count: 3 }
  evolutionTolerance: 0.01 # a trajectory need only pass through typical states

search:
  trials: 4
  epochs: 4
  space:
    hidden: { choice: [64, 128], repeat: [1, 2] }
    learningRate: { float: [3e-3, 1e-2], log: true }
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
