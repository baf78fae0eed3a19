"""The interface of Duke's freestream, which hic-eventgen calls."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._event import Event
from ._results import Array, as_numbers
from ._transport import transport


def ideal_eos(e: Array) -> Array:
    """The pressure of massless particles."""
    return e / 3


def component(tensor: Array, u: int | None, v: int | None) -> Array:
    if u is None and v is None:
        return tensor
    if u is None or v is None:
        raise InputError(f"The indices are u={u} and v={v}. Give both, or neither.")
    return tensor[..., u, v]


def vacuum(cells: int, step: float, time: float) -> Event:
    """The command refuses an empty event, but TRENTo makes some, and hic-eventgen counts them."""
    places = step * (np.arange(cells, dtype=np.float64) - (cells - 1) / 2)
    zero = np.zeros((2, cells, cells))
    content = {"name": "event_0", "times": [0, time], "observables": {}, "resolution": {}}
    return Event(content, {"x": places, "y": places, "e": zero, "u_t": zero + 1})


class FreeStreamer:
    """Evolves an event from tau = 0 to `time`, with collisions unless `collisions="none"`.

    `initial` is a square [y][x] of tau times the energy density in GeV/fm², and `grid_max` is the
    outer edge of its last cell in fm. The options are those of `transport`. Results are on the
    same grid, in GeV/fm³, with upper indices in (tau, x, y). `event` is the whole `Event`.
    """

    def __init__(self, initial: ArrayLike, grid_max: float, time: float, **options: Any) -> None:
        values = as_numbers("`initial`", initial)
        if values.ndim != 2 or values.shape[0] != values.shape[1] or values.size == 0:
            raise InputError(f"`initial` has the shape {values.shape}. Give a square array.")
        for name, value in {"grid_max": grid_max, "time": time}.items():
            if not 0 < as_numbers(f"`{name}`", value) < np.inf:
                raise InputError(f"`{name}` is {value}. Give a positive number, in fm.")
        step = 2 * float(grid_max) / len(values)
        own: dict[str, Any] = {"step": step, "times": [0, time], "fixed_grid": True}
        for name in own.keys() & options.keys():
            if not np.array_equal(options[name], own[name]):
                raise InputError(f"FreeStreamer itself sets `{name}` to {own[name]}. Leave it out.")
        self.event: Event = (
            transport(values, **(options | own))
            if values.any()
            else vacuum(len(values), step, float(time))
        )

    def Tuv(self, u: int | None = None, v: int | None = None) -> Array:
        """The energy-momentum tensor as [y][x][3][3], or one component."""
        return component(self.event.tensor[-1, ..., :3, :3], u, v)

    def energy_density(self) -> Array:
        """The energy density in the rest frame."""
        return self.event.e[-1, ...]

    def flow_velocity(self, u: int | None = None) -> Array:
        """The flow as [y][x][3], or one component. An empty cell is at rest."""
        flow = self.event.u[-1, ..., :3]
        return flow if u is None else flow[..., u]

    def shear_tensor(self, u: int | None = None, v: int | None = None) -> Array:
        """The shear stress as [y][x][3][3], or one component."""
        return component(self.event.pi[-1, ..., :3, :3], u, v)

    def bulk_pressure(self, eos: Callable[[Array], Array] = ideal_eos) -> Array:
        """The whole pressure, less that of the equation of state `eos(e)`."""
        e, fields = self.energy_density(), self.event.fields
        if "pressure" not in fields:
            return ideal_eos(e) - eos(e)
        return np.asarray(fields["pressure"][-1] + fields["bulk_pressure"][-1] - eos(e))
