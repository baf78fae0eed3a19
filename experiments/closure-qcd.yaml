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
  samples: 1200 # snapshots of homogeneous plasmas, ten from each evolution
  validationShare: 0.2
  events: 262144 # scatterings for the linear rates
  transportEvents: 30 # each gives 40 to 80 cells
  validationEvents: 12

search:
  trials: 3
  epochs: 2
  earlyStopping: { kind: none }
  space:
    hidden: { choice: [12, 16], repeat: 2 }
    batchSize: 16
    learningRate: { float: [0.002, 0.006], log: true }
    schedule: one-cycle
    activation: ramp

ensemble:
  members: 3
  epochs: 10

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
