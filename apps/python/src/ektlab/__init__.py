"""QCD effective kinetic theory. Each function runs the command of ektlab that has its name."""

from ._errors import EktlabError, EktlabWarning, InputError, RunError
from ._event import Event
from ._freestream import FreeStreamer, ideal_eos
from ._program import VERSION
from ._states import Evolution, Kernel, Viscosity, evolve, kernel, viscosity
from ._transport import transport

__version__ = VERSION

__all__ = [
    "EktlabError",
    "EktlabWarning",
    "Event",
    "Evolution",
    "FreeStreamer",
    "InputError",
    "Kernel",
    "RunError",
    "Viscosity",
    "evolve",
    "ideal_eos",
    "kernel",
    "transport",
    "viscosity",
]
