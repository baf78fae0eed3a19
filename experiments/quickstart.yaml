# An ensemble of ten structured surrogates for isotropic plasmas, in a few minutes on two cores.
# The experiment is named after this file. docs/experiment-fields.md lists every field, and
# `ektlab run FILE --set search.trials=50` overrides any of them.
version: 1
seed: 0

physics:
  lambda: 10 # the 't Hooft coupling
  screening: isoHTL # or debye

grid:
  shape: 64 # nodes in p; 32x25x25 would be a 3D grid

data:
  samples: 30000 # states labelled by the solver, from the paper's three families
  snapshots: 10 # from each evolution; few of each, since variety counts for most
  perturbations:
    count: 3 # smoothly deformed copies of each snapshot

model:
  family: structured # or paper

search:
  trials: 24
  epochs: 6
  sampler: tpe # or quasi-random, random, grid
  earlyStopping:
    kind: asha # or hyperband, median, none
  space:
    # The paper's space: up to five layers, and the learning rate.
    hidden: { choice: [16, 32, 64, 128, 192, 256, 384, 512], repeat: [1, 5] }
    learningRate: { float: [1e-4, 1e-2], log: true }
  first: # known to be good, and tried before any other
    - { hidden: [256], learningRate: 0.008 }

ensemble:
  members: 10 # the best trials
  epochs: 20

validation:
  states: 12 # held out, and evolved by the solver and by each member
  calibrationStates: 12
  lateTime: 50
  thresholds: # one that is not met fails the verdict
    momentError: 0.005
    bandCoverage: 0.9 # of the held-out moments lie inside the 95% bands
    energyDrift: 1e-6
    equilibriumDistance: 0.002
