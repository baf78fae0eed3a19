# Makes a closure for gluons: QCD collisions for `ektlab transport`. docs/surrogates.md explains it.
# For another theory, add --set physics.lambda=5 or --set physics.screening=debye.
version: 1
seed: 0

physics:
  lambda: [2, 20]

# The most nodes that the solver's evolutions may have. Each takes the angles that it needs.
grid:
  shape: 32x61x12
  pmin: 0.03
  pmax: 25

model:
  family: closure

data:
  samples: 2400 # snapshots of homogeneous plasmas, ten from each evolution
  validationShare: 0.125
  events: 262144 # scatterings for the linear rates
  transportEvents: 70 # each gives 40 to 80 cells
  diluteEvents: 20 # each gives 14 cells
  validationEvents: 12

search:
  trials: 60
  epochs: 3
  objective: evolutionError
  secondObjective: cellSeconds
  earlyStopping: { kind: none }
  space:
    hidden: { choice: [8, 12, 16, 20, 24], repeat: [1, 2] }
    cellHidden: { choice: [48, 64, 80], repeat: 2 }
    cellInputs: { choice: [means, bands, pressures] }
    rayInputs: { choice: [own, bands, fine, height] }
    moments: { choice: [2, 3] }
    lastBand: { choice: [2, 4] }
    pruning: { choice: [none, one-shot, cubic] }
    sparsity: 0.25
    learningRate: { float: [0.004, 0.013], log: true }
    batchSize: 16
    schedule: one-cycle
    activation: ramp
  first:
    - {
        hidden: [20],
        cellHidden: [64, 64],
        cellInputs: pressures,
        rayInputs: fine,
        moments: 3,
        lastBand: 4,
        pruning: none,
        learningRate: 0.009,
      }

ensemble:
  members: 3
  epochs: 40

refine:
  labels: 400
  rounds: 1
  epochs: 8
  learningRateFactor: 0.1
  share: 0.1

validation:
  states: 21 # each λ once in a box, and twice expanding
  calibrationStates: 27
  transportEvents: 14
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
    viscosityError: 0.03
