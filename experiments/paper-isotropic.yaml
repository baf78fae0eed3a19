# The isotropic study of Barrera Cabodevila, Kurkela and Lindenbauer, "Solving the QCD effective
# kinetic theory with neural networks", at its full size: a ReLU network for each kernel.
# Nothing holds these networks at equilibrium, so expect the verdict to fail at late times.
version: 1

data:
  samples: 200000

model:
  family: paper

search:
  trials: 500
  epochs: 9
  # The default space is the paper's. Its best networks go first: elastic, then inelastic.
  first:
    - { hidden: [384, 128, 192], learningRate: 0.000499 }
    - { hidden: [512], learningRate: 0.001312 }

ensemble:
  members: 10
  epochs: 100

validation:
  states: 12
  thresholds:
    momentError: 0.05
    energyDrift: 0.01
    equilibriumDistance: 0.05
