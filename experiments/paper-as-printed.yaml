# The 3D study of Barrera Cabodevila, Kurkela and Lindenbauer, "Solving the QCD effective kinetic
# theory with neural networks", at its full size and by its recipe as printed: a dense, pruned ReLU
# network for each kernel. It takes days on two cores; see docs/clusters.md, or run `paper-night`,
# which also makes the pretrained `paper-anisotropic`. Nothing holds these networks at equilibrium,
# so expect the verdict to fail.
version: 1

grid:
  shape: 32x25x25

data:
  samples: 100000
  labelGrid: 64x63x63
  # Noise averages out in training, and a trajectory need only pass through typical states.
  events: 32768
  evolutionEvents: 4096
  evolutionTolerance: 0.02

model:
  family: paper

search:
  # The default space is the paper's: 1 to 3 layers of 64 to 512 nodes, the learning rate, and
  # the sparsity and frequency of pruning.
  trials: 500
  epochs: 3
  space:
    batchSize: 256

ensemble:
  members: 10
  epochs: 30

validation:
  states: 20
  times: [0.01, 0.1, 0.3, 1, 3, 10]
  lateTime: 100
  thresholds:
    momentError: 0.05
    pressureError: 0.02
    bandCoverage: 0.9
    energyDrift: 0.01
    equilibriumDistance: 0.05
