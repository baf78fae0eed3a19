"""The command line's options as keywords. Their list is made when the wheel is built."""

import difflib
import inspect
import json
import keyword
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._program import PROGRAM

FilePath: TypeAlias = str | os.PathLike[str]
Value: TypeAlias = ArrayLike | FilePath | Iterable[float] | None
Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    flag: str
    description: str
    # What stands for its value in the help. A switch has none.
    placeholder: str | None
    is_negated: bool

    def words(self, name: str, value: object) -> list[str]:
        if self.placeholder is None:
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"`{name}` is {value!r}. Give True or False.")
            return [self.flag] if value != self.is_negated else []
        if callable(value):
            raise InputError(f"`{name}` is a function. Give a value, or a formula as text.")
        if isinstance(value, bytes | os.PathLike):
            value = os.fsdecode(value)
        if isinstance(value, str) or not np.iterable(value):
            return [f"{self.flag}={value}"]
        # The help shows a list with its commas. Any other is a shape, such as 32x25.
        separator = "," if re.search(",|list", self.placeholder) else "x"
        return [f"{self.flag}={separator.join(map(str, value))}"]


def keyword_of(name: str) -> str:
    """`etaOverS` is `eta_over_s`, and `lambda` is `lambda_`."""
    snake = re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)
    return f"{snake}_" if keyword.iskeyword(snake) else snake


OPTIONS = {
    command: {
        keyword_of(facts["name"]): Option(
            facts["flag"], facts["description"], facts.get("placeholder"), facts["isNegated"]
        )
        for facts in options
        if facts["name"] != "json"
    }
    for command, options in json.loads((PROGRAM / "options.json").read_bytes()).items()
}


def flags_of(command: str, given: Mapping[str, object]) -> list[str]:
    """The command line judges the values. None leaves an option out."""
    known = OPTIONS[command]
    words = []
    for typed, value in given.items():
        name = f"{typed}_" if keyword.iskeyword(typed) else typed
        if name not in known:
            close = difflib.get_close_matches(keyword_of(name), known, n=1)
            advice = f"Did you mean `{close[0]}`?" if close else f"See help(ektlab.{command})."
            raise InputError(f"{command} has no option `{name}`. {advice}")
        if value is not None:
            words += known[name].words(name, value)
    return words


def with_keywords(command: str, text: str) -> str:
    """A text of the command line, with each flag as its keyword."""
    names = {option.flag: name for name, option in OPTIONS[command].items()}

    def renamed(match: re.Match[str]) -> str:
        flag = match["flag"] or match["quoted"]
        return f"`{names[flag]}`" if flag in names else match[0]

    return re.sub(
        r"option '(?P<quoted>--[a-z-]+)[^']*'|(?<![\w-])(?P<flag>--[a-z-]+)", renamed, text
    )


def lists_options(function: Function) -> Function:
    """Shows the options of the function's command in its help, and to a notebook's completion."""
    command = function.__name__
    options = OPTIONS[command]
    signature = inspect.signature(function)
    own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None)
        for name in options
        if name not in signature.parameters
    ]
    function.__signature__ = signature.replace(parameters=own + added)  # type: ignore[attr-defined]
    lines = [
        f"    {name}: {'False to ' if option.is_negated else ''}{option.description}"
        for name, option in options.items()
    ]
    heading = f"\n\nThe options are those of `ektlab {command}`:\n"
    function.__doc__ = (inspect.getdoc(function) or "") + heading
    function.__doc__ += with_keywords(command, "\n".join(lines))
    return function
