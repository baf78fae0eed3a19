import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, overload

import h5py
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._call import Call, calling
from ._errors import InputError, RunError
from ._event import Event
from ._options import FilePath, Value, lists_options
from ._results import as_numbers, read_datasets


def batch_in(given: Any) -> list[Any] | None:
    """The events of a list, or None for one event, which may itself be a list of rows."""
    if isinstance(given, str) or hasattr(given, "__array__") or not np.iterable(given):
        return None
    items = list(given)
    is_row = bool(items) and np.asarray(items[0], dtype=object).ndim == 1
    return None if is_row else items


def file_of(call: Call, event: object, place: int, alias: str) -> str:
    """An array is written as TRENTo would, and names its axes."""
    if isinstance(event, str | os.PathLike):
        path = os.fsdecode(event)
        return f"./{path}" if path.startswith("-") else path
    values = as_numbers(alias, event)
    if values.ndim not in (2, 3) or values.size == 0:
        raise InputError(f"{alias} has the shape {values.shape}. Give [y][x] or [eta][y][x].")
    path, name = str(call.folder / f"{place}.h5"), f"event_{place}"
    with h5py.File(path, "w", locking=False) as file:
        dataset = file.create_dataset(name, data=values)
        dataset.attrs["axes"] = ",".join(["eta", "y", "x"][-values.ndim :])
    call.aliases[f"{path}, {name}"] = alias
    return path


def event_of(result: Mapping[str, Any], own: Mapping[str, Any], has_fields: bool) -> Event:
    fields = None
    if has_fields:
        out = Path(result["out"])
        fields = read_datasets(out / f"{own['name']}.h5" if out.is_dir() else out)
    return Event({**own, "times": result["times"]}, fields)


@overload
def transport(
    input: NDArray[Any] | None = None, *, fields: bool = ..., progress: bool = ..., **options: Value
) -> Event: ...
@overload
def transport(  # type: ignore[overload-overlap]
    input: FilePath, *, fields: bool = ..., progress: bool = ..., **options: Value
) -> Event | Any: ...
@overload
def transport(
    input: Iterable[ArrayLike | FilePath],
    *,
    fields: bool = ...,
    progress: bool = ...,
    **options: Value,
) -> list[Event]: ...
@lists_options
def transport(
    input: ArrayLike | FilePath | Iterable[ArrayLike | FilePath] | None = None,
    *,
    fields: bool = True,
    progress: bool = True,
    **options: Value,
) -> Event | list[Event]:
    """Evolves a heavy-ion event, or a list of them as one batch.

    An event is a file, or an array of tau times the energy density in GeV/fm², as [y][x] or
    [eta][y][x]. An array is centred on 0, and needs `step` in fm. A list, or a file with several
    events, gives a list. With `fields=False` an event has only its observables.
    """
    batch = batch_in(input)
    if batch == []:
        return []
    is_stack = isinstance(input, np.ndarray) and input.ndim == 3 and len(input) > 1
    if is_stack and options.get("eta_step") is None and options.get("slice") is None:
        raise InputError(
            "The array has three axes. Give `eta_step` if it is one event as [eta][y][x], "
            "or give list(array) if it is a batch of events."
        )
    with calling("transport", progress) as call:
        if batch is None:
            files = [] if input is None else [file_of(call, input, 0, "the array")]
        else:
            files = [file_of(call, each, at, f"array {at}") for at, each in enumerate(batch)]
        given = {name: value for name, value in options.items() if value is not None}
        out = given.get("out")
        if batch and isinstance(out, str | Path) and out and not Path(out).suffix:
            # The command would take it for a file, if the list happens to have one event.
            given["out"] = f"{Path(out)}{os.sep}"
        is_kept = bool(given.keys() & {"out", "run"})
        has_fields = fields and str(given.get("format", "h5")).lower() == "h5"
        defaults: dict[str, Value] = {} if is_kept else {"workspace": call.folder / "workspace"}
        if has_fields and not is_kept:
            defaults |= {"out": f"{call.folder}/results/", "uncompressed": True}
        inputs = ["--input", *files] if files else []
        saves_work = is_kept or "workspace" in given
        result, failure = call.attempt(defaults | given, inputs, saves_work)
        if failure and not result:
            raise failure
        events = [
            None if "error" in own else event_of(result, own, has_fields)
            for own in result["events"]
        ]
    if failed := [own for own in result["events"] if "error" in own]:
        failure = (InputError if isinstance(failure, InputError) else RunError)(
            f"{len(failed)} of {len(events)} events failed, and this error's `events` has the "
            f"others. The first is {failed[0]['name']}: {call.reworded(failed[0]['error'])}"
        )
    if failure:
        failure.events = events
        raise failure
    finished = [event for event in events if event]
    return finished[0] if batch is None and len(finished) == 1 else finished
