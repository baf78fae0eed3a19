import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import RTA, STEP, blob, centres

import ektlab

METRIC = np.diag([1.0, -1, -1, -1])


def test_an_array_keeps_its_axes_and_its_energy() -> None:
    values = np.asfortranarray(blob(32, 28))
    event = ektlab.transport(values, step=STEP, fixed_grid=True, **RTA)
    assert_allclose(event.x, centres(32))
    assert_allclose(event.y, centres(28))
    assert_allclose(event.e[0], values / 0.2, atol=1e-4)
    assert event.observables["energy"][0] == pytest.approx(20 * np.pi * 3**0.5, rel=1e-5)
    row, column = np.unravel_index(event.e[-1].argmax(), (28, 32))
    assert (event.x[column], event.y[row]) == pytest.approx((1, -0.6))
    # The plasma flows away from its peak, and faster along its short axis.
    right, above = event.u[-1, row, column + 2], event.u[-1, row + 2, column]
    assert right[1] > above[2] > 0.1
    assert (right[2], above[1]) == pytest.approx((0, 0), abs=1e-3)
    assert not list(Path().iterdir())


def test_a_cube_is_eta_y_x_and_its_fluid_gives_its_tensor() -> None:
    along = np.exp(-((np.arange(14) - 8) ** 2) / 4)
    values = along[:, None, None] * blob(28, 28)[::2, ::2]
    options = {"azimuths": 8, "polar_step": 1, "fixed_grid": True, **RTA}
    event = ektlab.transport(values, step=0.8, eta_step=0.5, **options)
    assert event.profiles
    assert event.eta is not None
    assert event.eta[event.profiles["energy"][0].argmax()] == 0.75
    assert_allclose(event.tensor[0, ..., 0, 0], values / 0.2, atol=1e-4)
    dense = event.e[-1] > 0.1
    e, u = event.e[-1][dense, None, None], event.u[-1][dense]
    assert abs(u[:, 3]).max() > 0.01
    ideal = e * (4 * u[:, :, None] * u[:, None, :] - METRIC) / 3
    assert_allclose(ideal + event.pi[-1][dense], event.tensor[-1][dense], atol=1e-6)


def test_a_call_gives_what_the_command_gives() -> None:
    np.savetxt("-7.dat", blob())
    flags = "--input ./-7.dat --step 0.4 --times 0,0.5 --eta-over-s 0.1+T/5 --lambda 10 --json"
    command = [sys.executable, "-m", "ektlab", "transport", *flags.split()]
    [expected] = json.loads(subprocess.check_output(command))["events"]
    options: dict[str, Any] = {"step": STEP, "eta_over_s": "0.1+T/5", "lambda_": 10, "nf": None}
    from_file = ektlab.transport(Path("-7.dat"), times=np.array([0, 0.5]), **options)
    from_array = ektlab.transport(blob(), times=(0, 0.5), **options)
    for event in (from_file, from_array):
        for name in ("energy", "v2", "eccentricity2"):
            assert_array_equal(event.observables[name], expected["observables"][name])


def test_a_formula_takes_a_shape_and_switches() -> None:
    options: dict[str, Any] = {"size": 4, "cells": (8, 1), "periodic": True, "fixed_grid": False}
    event = ektlab.transport(energy="-x*0+6", times=[1, 2], collisions="none", **options)
    assert event.e.shape == (2, 1, 8)
    assert event.e[1, 0, 0] == pytest.approx(3, rel=0.02)


def test_a_list_is_one_batch_in_its_order(caplog: pytest.LogCaptureFixture) -> None:
    np.savetxt("file.dat", 2 * blob())
    with caplog.at_level("INFO", "ektlab"):
        events = ektlab.transport([3 * blob(), "file.dat", blob().tolist()], step=STEP, **RTA)
    first = np.array([event.observables["energy"][0] for event in events])
    assert_allclose(first / first[2], [3, 2, 1], rtol=1e-6)
    assert "[3/3] event_2 done." in caplog.messages
    assert_array_equal(pickle.loads(pickle.dumps(events[0])).u, events[0].u)


def test_a_file_of_several_events_gives_a_list_with_their_headers() -> None:
    with h5py.File("many.hdf", "w") as file:
        for number in (0, 1):
            dataset = file.create_dataset(f"event_{number}", data=blob())
            dataset.attrs.update(mult=blob().sum() * STEP**2, npart=7 + number)
    events: Any = ektlab.transport("many.hdf", fields=False, **RTA)
    assert [event.header["npart"] for event in events] == [7, 8]
    with pytest.raises(AttributeError, match="only its observables"):
        _ = events[0].e
    assert [path.name for path in Path().iterdir()] == ["many.hdf"]


def test_a_bad_event_loses_no_other_and_a_folder_resumes(caplog: pytest.LogCaptureFixture) -> None:
    options = {"step": STEP, "out": Path("kept"), **RTA}
    with pytest.raises(ValueError, match=r"1 of 2 .* array 1, cell \[0\]\[0\]") as caught:
        ektlab.transport([blob(), -blob()], **options)
    good, bad = pickle.loads(pickle.dumps(caught.value)).events
    assert bad is None
    with caplog.at_level("INFO", "ektlab"):
        again, _ = ektlab.transport([blob(), 2 * blob()], **options)
    assert "[1/2] event_0 reused from an earlier run." in caplog.messages
    assert_array_equal(again.e, good.e)


def test_a_list_of_one_is_still_a_batch_with_a_folder() -> None:
    [event] = ektlab.transport([blob()], step=STEP, out="kept", **RTA)
    assert Path("kept", f"{event.name}.h5").is_file()


def test_a_file_for_music_is_written_and_not_replaced() -> None:
    options = {"step": STEP, "out": "music.txt", "format": "music", "regulator": 0.75, **RTA}
    assert ektlab.transport(blob(), **options).observables["work"][-1] > 0
    assert np.loadtxt("music.txt").shape[1] == 18
    with pytest.raises(ValueError, match="exists already.*`overwrite`"):
        ektlab.transport(blob(), **options)


@pytest.mark.parametrize(
    ("event", "options", "message"),
    [
        (blob(), {"step": None}, "the array .* Give it in fm with `step`"),
        (blob(), {"nf": 9}, "`nf` is 9. Give a whole number from 0 to 6"),
        (blob(), {"times": None}, "`times` is missing"),
        (blob(), {"etaOverS": 1}, "no option `etaOverS`. Did you mean `eta_over_s`"),
        (blob(), {"periodic": "no"}, "`periodic` is 'no'. Give True or False"),
        (np.nan * blob(), {}, "the energy is NaN"),
        (1j * blob(), {}, "complex128. Give real numbers"),
        (np.ma.masked_less(blob(), 1), {}, "masked"),
        (blob(), {"eta_over_s": np.exp}, "`eta_over_s` is a function"),
        (np.stack([blob(), blob()]), {}, r"`eta_step` .* list\(array\)"),
        (np.ones(5), {}, r"the shape \(5,\)"),
        ([[1, 2], [3]], {}, "no array of numbers"),
        ("lost.dat", {}, "lost.dat does not exist"),
    ],
)
def test_bad_input_is_a_value_error(event: Any, options: dict[str, Any], message: str) -> None:
    options = {"step": STEP, **RTA, **options}
    with pytest.raises(ValueError, match=message):
        ektlab.transport(event, **options)


def test_a_warning_points_at_the_call() -> None:
    with pytest.warns(ektlab.EktlabWarning, match="`eta_over_s` has no effect") as caught:
        ektlab.transport(blob(), step=STEP, times=[1, 2], collisions="none", eta_over_s=1)
    assert caught[0].filename == __file__


def test_the_signature_and_the_help_have_the_options() -> None:
    assert {"eta_over_s", "lambda_", "times"} <= set(inspect.signature(ektlab.transport).parameters)
    assert "collisions: False to stream freely" in str(ektlab.evolve.__doc__)


@pytest.mark.filterwarnings("ignore::ektlab.EktlabWarning")
def test_an_event_has_its_spectra_as_time_by_value() -> None:
    options: dict[str, Any] = {"step": 1, "periodic": True, "times": [0.2, 0.4, 0.6], "nf": 3}
    cell = np.array([[20.0]])
    event = ektlab.transport(cell, photons=np.array([1, 2]), probe_samples=64, **options)
    assert event.photons
    assert event.dileptons is None
    assert_array_equal(event.photons["pt"], [1, 2])
    yields = event.photons["yield"]
    assert yields.shape == (3, 2)
    assert yields[2, 0] > yields[1, 0] > yields[1, 1] > yields[0, 1] == 0
