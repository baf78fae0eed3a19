"""The commands for a plasma that is the same everywhere."""

from typing import Any

import h5py
import numpy as np
from numpy.typing import ArrayLike

from ._call import calling
from ._errors import InputError
from ._options import Value, lists_options
from ._results import Array, Result, Series, as_numbers, read_datasets


class State(Result):
    """Values on the grid are [p][cos_theta][phi], or [p] alone for an isotropic state."""

    seconds: float
    p: Array
    f: Array
    cos_theta: Array | None = None
    phi: Array | None = None
    f_q: Array | None = None
    photons: Series | None = None
    dileptons: Series | None = None


class Kernel(State):
    """`elastic["number"]` has the `value` and the `error` of that moment's rate."""

    temperature: float
    debye_mass2: float
    t_star: float
    elastic: dict[str, dict[str, float]]
    inelastic: dict[str, dict[str, float]]
    dfdt_elastic: Array
    dfdt_inelastic: Array
    quark_mass2: float | None = None
    quarks: dict[str, dict[str, dict[str, float]]] | None = None


class Evolution(State):
    """Time is the first axis of each moment, and of f. A model of moments alone gives no f."""

    times: Array
    moments: Series
    errors: Series | None = None
    bands: Series | None = None
    quarks: Series | None = None
    quark_errors: Series | None = None
    quark_bands: Series | None = None


class Viscosity(Result):
    eta_over_s: float
    error: float


def run_on_state(
    command: str, state: dict[str, ArrayLike | None], progress: bool, options: dict[str, Value]
) -> dict[str, Any]:
    """A formula is an option, and arrays become a file."""
    formulas = {name: value for name, value in state.items() if np.isscalar(value)}
    arrays = {
        "f_q" if name == "quarks" else name: as_numbers(f"`{name}`", value)
        for name, value in state.items()
        if value is not None and name not in formulas
    }
    with calling(command, progress) as call:
        if arrays:
            if not arrays.keys() >= {"f", "p"} or options.get("input") is not None:
                raise InputError(
                    "A state of arrays needs both `f` and its momenta `p`, and no `input`. "
                    "Or else give `f` and any `quarks` as formulas, without `p` and the angles."
                )
            path = call.folder / "input.h5"
            with h5py.File(path, "w", locking=False) as file:
                file.update(arrays)
                axes = [name for name in ("p", "cos_theta", "phi") if name in arrays]
                for values in (file[name] for name in ("f", "f_q") if name in arrays):
                    # Axes of equal length could else be taken for one another.
                    if values.shape == tuple(arrays[name].size for name in axes):
                        for axis, name in zip(values.dims, axes, strict=True):
                            axis.label = name
            call.aliases[str(path)] = "the state"
            options = {**options, "input": path}
        content: dict[str, Any] = call.run({**formulas, **options})
        on_grid = call.folder / "state.h5"
        return {**(read_datasets(on_grid) if on_grid.exists() else {}), **content}


@lists_options
def kernel(
    f: ArrayLike | None = None,
    *,
    quarks: ArrayLike | None = None,
    p: ArrayLike | None = None,
    cos_theta: ArrayLike | None = None,
    phi: ArrayLike | None = None,
    progress: bool = True,
    **options: Value,
) -> Kernel:
    """Evaluates the collision kernel of a state once.

    `f` and `quarks` are formulas, or arrays over `p` and any of `cos_theta` and `phi`.
    """
    state = {"f": f, "quarks": quarks, "p": p, "cos_theta": cos_theta, "phi": phi}
    return Kernel(run_on_state("kernel", state, progress, options))


@lists_options
def evolve(
    f: ArrayLike | None = None,
    *,
    quarks: ArrayLike | None = None,
    p: ArrayLike | None = None,
    cos_theta: ArrayLike | None = None,
    phi: ArrayLike | None = None,
    progress: bool = True,
    **options: Value,
) -> Evolution:
    """Evolves a state, and gives f and its moments at the `times`.

    `f` and `quarks` are formulas, or arrays over `p` and any of `cos_theta` and `phi`.
    """
    state = {"f": f, "quarks": quarks, "p": p, "cos_theta": cos_theta, "phi": phi}
    return Evolution(run_on_state("evolve", state, progress, options))


@lists_options
def viscosity(*, progress: bool = True, **options: Value) -> Viscosity:
    """Computes the shear viscosity over the entropy density."""
    with calling("viscosity", progress) as call:
        return Viscosity(call.run(options))
