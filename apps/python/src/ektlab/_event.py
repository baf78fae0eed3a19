from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ._results import Array, Result, Series

AXES = "txyz"


class Event(Result):
    """An evolved event, in GeV and fm.

    A field is [time][y][x], or [time][eta][y][x] on slices. Its components come last, as upper
    indices in (tau, x, y, z), where z is tau times an index eta. At time 0 a density is
    multiplied by tau.
    """

    name: str
    times: Array
    observables: Series
    resolution: dict[str, float]
    header: dict[str, float | str]
    errors: Series | None = None
    profiles: Series | None = None
    profile_errors: Series | None = None
    laboratory: Series | None = None
    photons: Series | None = None
    dileptons: Series | None = None

    def __init__(self, content: Mapping[str, Any], fields: Series | None) -> None:
        super().__init__({"header": {}, **content})
        self._fields = fields

    @property
    def fields(self) -> Series:
        """Every dataset of the HDF5 result, such as `T_xx` and `pl_over_pt`."""
        if self._fields is None:
            raise AttributeError(
                f"{self.name} has only its observables, since `fields` was False or `format` was "
                "not h5. Leave those out to get its fields."
            )
        return self._fields

    @property
    def x(self) -> Array:
        """The cells' centres. The grid may have grown, unless `fixed_grid` was given."""
        return self.fields["x"]

    @property
    def y(self) -> Array:
        return self.fields["y"]

    @property
    def eta(self) -> Array | None:
        """The slices' places, or None for a boost-invariant event."""
        return self.fields.get("eta")

    @property
    def e(self) -> Array:
        """The energy density in the rest frame, in GeV/fm³."""
        return self.fields["e"]

    @cached_property
    def u(self) -> Array:
        """The flow, with 4 components."""
        return self._stacked([f"u_{a}" for a in AXES])

    @cached_property
    def pi(self) -> Array:
        """The shear stress in GeV/fm³, with 4 × 4 components."""
        return self._symmetric("pi")

    @cached_property
    def tensor(self) -> Array:
        """T^μν in GeV/fm³, with 4 × 4 components."""
        return self._symmetric("T")

    def _stacked(self, names: list[str]) -> Array:
        """A run that is even in eta stores no odd components."""
        zero = np.zeros_like(self.e)
        return np.moveaxis(np.stack([self.fields.get(name, zero) for name in names]), 0, -1)

    def _symmetric(self, prefix: str) -> Array:
        names = [f"{prefix}_{min(a, b)}{max(a, b)}" for a in AXES for b in AXES]
        return self._stacked(names).reshape(*self.e.shape, 4, 4)
