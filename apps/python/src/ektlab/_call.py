"""One run of the command line, with a folder of its own for the files that go in and out."""

import json
import logging
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ._errors import EktlabError, InputError, RunError, warn
from ._options import flags_of, with_keywords
from ._program import command_line

BAD_INPUT = 2
QUIET_SECONDS = 2
LOG_SECONDS = 10

logger = logging.getLogger("ektlab")


def start_bar(command: str, is_shown: bool) -> "tqdm[Any]":
    return tqdm(
        desc=command,
        total=1,
        bar_format="{l_bar}{bar}| {elapsed}{postfix}",
        delay=QUIET_SECONDS,
        miniters=0,
        leave=False,
        disable=not is_shown or sys.stderr is None,
    )


def advance(bar: "tqdm[Any]", message: Mapping[str, Any]) -> None:
    """A terminal or a notebook redraws the bar. A log gets it only now and then."""
    bar.set_postfix_str(message.get("detail", ""), refresh=False)
    was_drawn = bar.update(message.get("fraction", bar.n) - bar.n)
    if was_drawn and not (sys.stderr.isatty() or "ipykernel" in sys.modules):
        bar.mininterval = LOG_SECONDS


def stop(process: "subprocess.Popen[str]", saves_work: bool) -> None:
    """Ends the command and its workers. A second Ctrl-C cuts the saving short."""
    try:
        if saves_work:
            process.terminate()
            process.communicate()
    finally:
        if sys.platform == "win32":
            process.kill()
        else:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@dataclass
class Call:
    command: str
    folder: Path
    shows_progress: bool
    # What messages call the files in the folder.
    aliases: dict[str, str] = field(default_factory=dict)

    def reworded(self, message: str) -> str:
        if self.folder.name in message:
            for path, alias in self.aliases.items():
                message = message.replace(path, alias)
        return with_keywords(self.command, message)

    def listen(self, lines: Iterator[str]) -> str:
        """Passes the messages on as they come, and gives the rest, which tells of a failure."""
        others = []
        with start_bar(self.command, self.shows_progress) as bar:
            for line in lines:
                if not line.startswith('{"'):
                    others.append(line)
                    continue
                message = json.loads(line)
                if "warning" in message:
                    warn(self.reworded(message["warning"]))
                elif "notice" in message:
                    logger.info(self.reworded(message["notice"]))
                advance(bar, message)
        return self.reworded("".join(others).strip().removeprefix("error: "))

    def attempt(
        self, options: Mapping[str, object], more: Sequence[str] = (), saves_work: bool = False
    ) -> tuple[Any, EktlabError | None]:
        """The JSON, and the failure. A batch may have both."""
        words = [*command_line(), self.command, "--json", *flags_of(self.command, options), *more]
        folder = str(self.folder)
        with (
            tempfile.TemporaryFile(dir=folder) as output,
            subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                env={**os.environ, "EKTLAB_CLIENT_FOLDER": folder, "TMPDIR": folder},
                # Ctrl-C then reaches Python alone, which decides what it means.
                start_new_session=True,
            ) as process,
        ):
            try:
                complaint = self.listen(iter(process.stderr or ()))
                code = process.wait()
            except BaseException:
                stop(process, saves_work)
                raise
            output.seek(0)
            result = json.loads(output.read() or "null") if code >= 0 else None
        if code == 0:
            return result, None
        if code < 0:
            complaint = f"ektlab was ended by {signal.Signals(-code).name}. {complaint}".strip()
        return result, (InputError if code == BAD_INPUT else RunError)(complaint)

    def run(self, options: Mapping[str, object]) -> Any:
        result, failure = self.attempt(options, saves_work=options.get("out") is not None)
        if failure:
            raise failure
        return result


@contextmanager
def calling(command: str, shows_progress: bool) -> Iterator[Call]:
    with tempfile.TemporaryDirectory(prefix="ektlab-", ignore_cleanup_errors=True) as folder:
        yield Call(command, Path(folder), shows_progress)
