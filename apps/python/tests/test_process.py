"""How a call lives with the program around it."""

import multiprocessing
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import psutil
import pytest
from jupyter_client.manager import start_new_kernel
from samples import RTA, STEP, blob

import ektlab

ENDLESS = """
import numpy, ektlab
options = dict(step=1, periodic=True, collisions="solver", azimuths=8, polar_step=1, workers=1)
ektlab.transport([numpy.full((6, 6), 30)] * 2, times=[0.2, 30], **options)
"""


def wait_until(is_done: Callable[[], object]) -> None:
    deadline = time.monotonic() + 120
    while not is_done():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_over(process: psutil.Process) -> bool:
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def endless_batch() -> Iterator["subprocess.Popen[bytes]"]:
    """A script whose batch has shown its progress. No process of it may be left afterwards."""
    log = Path("log")
    with log.open("wb") as file:
        script = subprocess.Popen([sys.executable, "-c", ENDLESS], stderr=file)
    try:
        wait_until(lambda: b"%|" in log.read_bytes() or script.poll() is not None)
        started = psutil.Process(script.pid).children(recursive=True)
        assert len(started) == 2, log.read_text()
        yield script
        script.wait(60)
    finally:
        script.kill()
    wait_until(lambda: all(map(is_over, started)))


def test_long_work_shows_progress_and_ctrl_c_stops_it() -> None:
    with endless_batch() as script:
        script.send_signal(signal.SIGINT)
    assert Path("log").read_text().endswith("KeyboardInterrupt\n")


def test_the_work_ends_with_a_python_that_is_killed(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("TMPDIR", str(Path.cwd()))
    with endless_batch() as script:
        script.kill()


def test_a_notebook_shows_progress_and_goes_on_after_an_interrupt() -> None:
    manager, client = start_new_kernel()
    shown: list[str] = []

    def show(message: dict[str, Any]) -> None:
        shown.append(message["content"].get("text", ""))
        if "%|" in shown[-1] and "".join(shown[:-1]).count("%|") == 0:
            manager.interrupt_kernel()

    try:
        run = partial(client.execute_interactive, output_hook=show, timeout=120)
        assert run(ENDLESS)["content"]["ename"] == "KeyboardInterrupt"
        run("print(ektlab.kernel('1/(exp(p/2)-1)').temperature)")
        assert float("".join(shown).split()[-1]) == pytest.approx(2)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_events_and_errors_come_back_from_a_pool(method: str) -> None:
    evolve: Any = partial(ektlab.transport, step=STEP, **RTA)
    with multiprocessing.get_context(method).Pool(2) as pool:
        one, two = pool.map(evolve, [blob(), 2 * blob()])
        np.testing.assert_allclose(two.e[0], 2 * one.e[0], atol=1e-4)
        with pytest.raises(ValueError, match="zero in every cell"):
            pool.apply(evolve, [0 * blob()])


def test_a_node_that_is_named_must_exist(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("EKTLAB_NODE", "/no/node")
    with pytest.raises(RuntimeError, match="EKTLAB_NODE is '/no/node'"):
        ektlab.viscosity()


def test_no_node_is_needed_on_the_path_and_no_native_module(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    """SQLite's binaries do not load under Node 20, or with an old glibc."""
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("NODE_OPTIONS", "--no-addons")
    assert len(ektlab.transport([blob(), blob()], step=STEP, **RTA)) == 2


def test_a_link_to_the_script_stands_in_for_kompost() -> None:
    e = blob().ravel()
    iy, ix = np.indices((32, 32)).reshape(2, -1)
    np.savetxt("Tmunu.dat", np.transpose([ix, iy, e, e / 2, e / 2, *[0 * e] * 7]), header="dummy")
    files = "[KoMPoSTInputs]\nInputFile = Tmunu.dat\nOutputFileTag = out\ntOut = 0.4\n"
    Path("setup.ini").write_text(f"{files}[EventInput]\nafm = 0.4\n")
    Path("KoMPoST.exe").symlink_to(Path(sys.executable).with_name("ektlab"))
    subprocess.run(["./KoMPoST.exe", "setup.ini"], check=True)
    assert np.loadtxt("out.music_init_flowNonLinear_pimunuTransverse.txt").shape == (1024, 18)
