"""Times a training step in PyTorch on one thread. Arguments: the widths, the batch, the steps."""

import json
import sys
import time

import torch

torch.set_num_threads(1)
torch.set_flush_denormal(True)


def step_seconds(widths, batch, steps, keep_gradients):
    torch.manual_seed(0)
    layers = []
    for inputs, outputs in zip(widths, widths[1:]):
        layers += [torch.nn.Linear(inputs, outputs), torch.nn.ReLU(inplace=True)]
    network = torch.nn.Sequential(*layers[:-1])
    optimizer = torch.optim.Adam(network.parameters(), lr=1e-3, fused=True)
    x = torch.rand(batch, widths[0]) - 0.5
    y = torch.rand(batch, widths[-1]) - 0.5

    def train(count):
        for _ in range(count):
            optimizer.zero_grad(set_to_none=not keep_gradients)
            loss = torch.nn.functional.mse_loss(network(x), y)
            loss.backward()
            optimizer.step()
            loss.item()

    train(steps // 5)
    start = time.process_time()
    train(steps)
    return (time.process_time() - start) / steps


arguments = [json.loads(argument) for argument in sys.argv[1:]]
print(min(step_seconds(*arguments, keep) for keep in (False, True)))
