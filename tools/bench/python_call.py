# The two sides of python.bench.ts. Its arguments are the cells across, and a scratch folder.
import json
import subprocess
import sys
import timeit

import h5py
import numpy as np

import ektlab
from ektlab._program import command_line

cells, folder = int(sys.argv[1]), sys.argv[2]
x, y = np.meshgrid(*2 * [np.linspace(-15, 15, cells)])
event = 30 * np.exp(-(x**2) / 8 - y**2 / 12)
with h5py.File(f"{folder}/event.h5", "w") as file:
    file["event_0"] = event


def call() -> None:
    streamer = ektlab.FreeStreamer(event, 15, 1, collisions="none")
    streamer.energy_density(), streamer.flow_velocity(1), streamer.shear_tensor(1, 2)


def command() -> None:
    flags = f"--input event.h5 --step {30 / cells} --times 0,1 --fixed-grid --collisions none"
    words = [*command_line(), "transport", *flags.split()]
    subprocess.run(words, cwd=folder, check=True, capture_output=True)


sides = {"call": call, "command": command}
print(json.dumps({name: min(timeit.repeat(side, number=1)) for name, side in sides.items()}))
