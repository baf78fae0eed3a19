import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._event import Event


class EktlabError(Exception):
    """A call has failed. If it was a batch, `events` has its results, with None for a failure."""

    events: "Sequence[Event | None]" = ()


class InputError(EktlabError, ValueError):
    """Bad input. The message names the value, its place and the remedy."""


class RunError(EktlabError, RuntimeError):
    """A failure that is not in the input."""


class EktlabWarning(UserWarning):
    """What the command line prints as a warning."""


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EktlabWarning, stacklevel=level)
