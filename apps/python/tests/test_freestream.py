from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ektlab as freestream

EDGE, CELLS, TIME = 7.5, 60, 1.1
CENTRES = (np.arange(CELLS) + 0.5) * 2 * EDGE / CELLS - EDGE
X, Y = np.meshgrid(CENTRES, CENTRES)


def density(x: Any, y: Any) -> Any:
    return 30 * np.exp(-((x - 1) ** 2) / 2 - (y + 0.5) ** 2 / 3 - (x - 1) * (y + 0.5) / 4)


def test_without_collisions_the_tensor_is_the_mean_over_a_circle() -> None:
    streamer = freestream.FreeStreamer(density(X, Y), EDGE, TIME, collisions="none")
    phi = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    v = np.array([np.ones_like(phi), np.cos(phi), np.sin(phi)])
    arriving = density(X[..., None] - TIME * v[1], Y[..., None] - TIME * v[2])
    expected = np.einsum("yxk,ak,bk->yxab", arriving, v, v) / phi.size / TIME
    assert_allclose(streamer.Tuv(), expected, atol=2e-3 * expected.max())
    assert_allclose(streamer.Tuv(0, 1), expected[..., 0, 1], atol=2e-3 * expected.max())


def test_the_fluid_that_hic_eventgen_reads_gives_the_tensor() -> None:
    initial = np.where(density(X, Y) > 1e-4, density(X, Y), 0)
    streamer = freestream.FreeStreamer(initial, EDGE, TIME, eta_over_s=0.16)
    e, u = streamer.energy_density(), streamer.flow_velocity()
    dense = e > 1e-3 * e.max()
    uu = u[..., :, None] * u[..., None, :]
    ideal = e[..., None, None] * (4 * uu - np.diag([1, -1, -1])) / 3
    assert_allclose((ideal + streamer.shear_tensor())[dense], streamer.Tuv()[dense], atol=1e-6)
    assert_allclose(u[-1, 0], [1, 0, 0])
    assert_allclose(streamer.flow_velocity(2), u[..., 2])
    assert_allclose(streamer.bulk_pressure(), 0, atol=1e-12)
    assert_allclose(streamer.bulk_pressure(lambda e: e / 4), e / 12, atol=1e-12)
    # Collisions do work along the beam, which free streaming does not.
    assert TIME * streamer.Tuv(0, 0).sum() < 0.9 * initial.sum()
    streamer.shear_tensor(1, 2).tofile("pi12.dat")
    assert_allclose(np.fromfile("pi12.dat").reshape(e.shape), streamer.shear_tensor()[..., 2, 1])
    with pytest.raises(ValueError, match="both"):
        streamer.Tuv(1)


def test_an_empty_event_stays_empty_and_at_rest() -> None:
    streamer = freestream.FreeStreamer(np.zeros((4, 4)), EDGE, TIME)
    assert_array_equal(streamer.flow_velocity(), np.broadcast_to([1, 0, 0], (4, 4, 3)))
    for tensor in (streamer.Tuv(), streamer.shear_tensor()):
        assert_array_equal(tensor, np.zeros((4, 4, 3, 3)))
    for field in (streamer.energy_density(), streamer.bulk_pressure()):
        assert_array_equal(field, np.zeros((4, 4)))


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((np.ones((3, 4)), 1, 1), {}, "square"),
        ((np.ones((3, 3)), -1, 1), {}, "`grid_max` is -1"),
        ((np.ones((3, 3)), 1, 0), {}, "`time` is 0"),
        ((np.ones((3, 3)), 1, 1), {"step": 0.1}, "itself sets `step`"),
    ],
)
def test_bad_input_is_a_value_error(arguments: Any, options: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        freestream.FreeStreamer(*arguments, **options)


@pytest.mark.parametrize("match", ["energy", "entropy"])
def test_the_whole_pressure_is_that_of_the_hand_over(match: str) -> None:
    options = {"collisions": "rta", "eta_over_s": 0.16, "nf": 3, "eos": "hotqcd", "match": match}
    streamer = freestream.FreeStreamer(density(X, Y), EDGE, 0.5, **options)
    e, whole = streamer.energy_density(), streamer.bulk_pressure(np.zeros_like)
    # QCD's own pressure is below e/3, and only keeping the energy makes up for that.
    share = whole.max() / e.max()
    assert share == pytest.approx(1 / 3) if match == "energy" else 0.25 < share < 0.32
