"""A command's JSON and HDF5 as NumPy arrays."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import h5py
import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._options import keyword_of

Array: TypeAlias = NDArray[np.float64]
Series: TypeAlias = dict[str, Array]


def as_numbers(name: str, values: object) -> Array:
    """NumPy itself would drop a mask or an imaginary part, and read numbers from text."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked values. Fill them, as with .filled(0).")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is no array of numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} holds values of the type {array.dtype}. Give real numbers.")
    return array.astype(np.float64, copy=False)


def with_arrays(value: Any) -> Any:
    """JSON has null where a number is not finite, which becomes NaN."""
    if isinstance(value, dict):
        return {key: with_arrays(inner) for key, inner in value.items()}
    if not isinstance(value, list):
        return value
    try:
        return np.array(value, dtype=np.float64)
    except (TypeError, ValueError):
        return [with_arrays(inner) for inner in value]


def read_datasets(path: Path) -> Series:
    """Those in the root. The file is whole and not in use, and some disks refuse locks."""
    with h5py.File(path, locking=False) as file:
        return {name: item[()] for name, item in file.items() if isinstance(item, h5py.Dataset)}


class Result:
    """Has an attribute for each key of the command's JSON, with `etaOverS` as `eta_over_s`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        vars(self).update({keyword_of(key): with_arrays(each) for key, each in content.items()})

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __repr__(self) -> str:
        parts = [
            f"{name}={value!r}" if isinstance(value, str | int | float) else f"{name}=…"
            for name, value in vars(self).items()
            if not name.startswith("_")
        ]
        return f"{type(self).__name__}({', '.join(parts)})"
