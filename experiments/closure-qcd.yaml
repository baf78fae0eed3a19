# Makes the pretrained `closure-qcd`: collisions of gluons and three flavours for `ektlab transport`. docs/surrogates.md explains it.
# For another theory, add --set physics.lambda=5 or --set physics.screening=debye.
version: 1
seed: 0

physics:
  lambda: [2, 20]
  nf: 3

# The most nodes that the solver's evolutions may have. Each takes the angles that it needs.
grid:
  shape: 32x61x12
  pmin: 0.02
  pmax: 25

model:
  family: closure

data:
  samples: 1620 # snapshots of homogeneous plasmas, ten from each evolution
  validationShare: 0.1111
  events: 262144 # scatterings for the linear rates
  transportEvents: 40 # each gives 40 to 80 cells
  diluteEvents: 14 # each gives 14 cells
  validationEvents: 12

search:
  trials: 12
  epochs: 4
  objective: evolutionError
  secondObjective: cellSeconds
  earlyStopping: { kind: none }
  space:
    hidden: { choice: [16, 20, 24], repeat: 1 }
    cellHidden: { choice: [64, 80], repeat: 2 }
    cellInputs: { choice: [bands, pressures] }
    rayInputs: { choice: [bands, fine, height] }
    lastBand: { choice: [2, 4] }
    pruning: { choice: [none, cubic] }
    sparsity: 0.25
    learningRate: { float: [0.005, 0.011], log: true }
    batchSize: 16
    schedule: one-cycle
    activation: ramp

ensemble:
  members: 3
  epochs: 60

refine:
  labels: 300
  rounds: 1
  epochs: 10
  learningRateFactor: 0.1
  share: 0.1

validation:
  states: 21 # each λ once in a box, and twice expanding
  calibrationStates: 27
  transportEvents: 11
  thresholds:
    momentError: off # it includes p2, which a closure carries only as a help
    pressureError: 0.005
    plOverEError: 0.005
    expandingEnergyError: 0.005
    numberError: 0.02
    bandCoverage: 0.9
    cellError: 0.01
    transverseEnergyError: 0.005
    anisotropyError: 0.03
    errorOverRta: 1
    barCoverage: 0.9
    quarkShareError: 0.01
    eventQuarkShareError: 0.01
    viscosityError: 0.03
