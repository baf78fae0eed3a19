# Every stage of the closure family on little data, in about two minutes.
# Its ensemble is rough, and its thresholds are loose to match.
version: 1

grid:
  shape: 20x25
  pmin: 0.05
  pmax: 20

model:
  family: closure

data:
  samples: 300
  snapshots: 6
  events: 8192
  evolutionEvents: 2048
  transportEvents: 2 # without cells that flow, its anisotropies are wrong

search:
  trials: 2
  epochs: 2
  space:
    hidden: { value: [12, 12] }
    batchSize: 16
    learningRate: { float: [0.002, 0.006], log: true }
    schedule: one-cycle
    activation: ramp

ensemble:
  members: 2
  epochs: 8

validation:
  states: 3
  calibrationStates: 0 # bands would need nine in a box, and nine that expand
  events: 4096
  transportEvents: 1
  transportCells: 8
  thresholds:
    momentError: off
    plOverEError: 0.03
    expandingEnergyError: 0.05
    numberError: 0.1
    anisotropyError: 0.3
    viscosityError: 0.1
