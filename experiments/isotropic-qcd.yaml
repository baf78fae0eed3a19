# Makes the pretrained `isotropic-qcd` ensemble: `isotropic` with three flavours of quarks.
version: 1
seed: 0

physics:
  nf: 3

grid:
  shape: 64
  pmax: 20 # gluons that hold all the energy are 1.3 times as hot as the plasma

data:
  samples: 60000
  validationShare: 0.1
  families:
    - { kind: peak-and-dip, share: 0.5 }
    - { kind: peaks, share: 2 }
    - { kind: perturbed-thermal, share: 1.5, alpha: [0.6, 1.5] }
    - { kind: mixtures, share: 2, momentum: [1, 6] }
  snapshots: 8
  endTime: 20 # the quarks' share settles more slowly than the spectra
  perturbations: { count: 3 }
  evolutionTolerance: 0.01 # a trajectory need only pass through typical states

model:
  family: structured

search:
  trials: 10
  epochs: 4
  earlyStopping: { kind: asha, reduction: 2 }
  space:
    hidden: { choice: [192, 256, 320], repeat: 1 } # one layer does better than two
    activation: silu
    learningRate: { float: [2.5e-3, 7e-3], log: true }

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
    quarkShareError: 0.005
    bandCoverage: { atLeast: 0.9, atMost: 0.99 }
    energyDrift: 1e-6
    equilibriumDistance: 0.002
