# The 3D study of Barrera Cabodevila, Kurkela and Lindenbauer, "Solving the QCD effective kinetic
# theory with neural networks", at its full size: a dense, pruned ReLU network for each kernel.
# It is work for a cluster; see docs/clusters.md. Nothing holds these networks at equilibrium, so
# expect the verdict to fail at late times.
version: 1

grid:
  shape: 32x25x25

data:
  samples: 100000
  labelGrid: 64x63x63

model:
  family: paper

search:
  # The default space is the paper's: 1 to 3 layers of 64 to 512 nodes, the learning rate, and
  # the sparsity and frequency of pruning.
  trials: 500
  epochs: 9

ensemble:
  members: 10
  epochs: 50

validation:
  states: 20
  times: [0.01, 0.1, 0.3, 1, 3, 10]
  lateTime: 100
  thresholds:
    momentError: 0.05
    pressureError: 0.02
    energyDrift: 0.01
    equilibriumDistance: 0.05
