from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ektlab


def test_evolve_keeps_the_energy_and_gives_f() -> None:
    run = ektlab.evolve(f="exp(-p^2/6)/p", times=[0, 1, 4], nf=3, out="states.csv")
    assert run.quarks
    assert run.f_q is not None
    assert run.moments["number"][0] == pytest.approx(3 / (2 * np.pi**2), rel=2e-3)
    energy = 16 * run.moments["energy"] + 36 * run.quarks["energy"]
    assert_allclose(energy, energy[0], rtol=1e-6)
    assert_allclose(run.f[0], np.exp(-(run.p**2) / 6) / run.p, atol=1e-10)
    assert run.f_q[0].max() < 1e-10 < 0.01 < run.f_q[-1].max()
    assert Path("states.csv").read_text().startswith("t,p,f")


def test_a_model_of_moments_gives_errors_and_no_f() -> None:
    run = ektlab.evolve("1.1/(exp(p)-1)", times=[0, 1], model="closure")
    assert run.errors
    assert run.errors["number"].shape == (2,)
    assert not hasattr(run, "f")


@pytest.mark.filterwarnings("ignore::ektlab.EktlabWarning")
def test_arrays_keep_their_axes_though_those_are_equally_long() -> None:
    p, cos_theta = np.geomspace(0.1, 12, 16), np.linspace(-1, 1, 16)
    f = np.exp(-p[:, None] * (1 + cos_theta / 3))
    run = ektlab.evolve(f, p=p, cos_theta=cos_theta, times=[0, 1], collisions=False)
    assert_allclose(run.f[1].squeeze(), f, rtol=1e-9)


def test_a_thermal_array_has_its_temperature_and_no_rates() -> None:
    p = np.geomspace(0.02, 30, 64)
    state = ektlab.kernel(1 / np.expm1(p / 2), quarks=1 / (np.exp(p / 2) + 1), p=p, nf=2)
    assert state.temperature == pytest.approx(2, rel=1e-3)
    assert state.inelastic["number"]["value"] == pytest.approx(0, abs=1e-6)
    assert state.dfdt_elastic.shape == (64,)


def test_probes_are_arrays_and_a_thermal_box_emits_at_the_rate_of_its_state() -> None:
    gluons, quarks, sizes = "1/(exp(p)-1)", "1/(exp(p)+1)", np.array([1, 2])
    rates = ektlab.kernel(gluons, quarks=quarks, nf=3, photons=sizes, dileptons=[2])
    run = ektlab.evolve(gluons, quarks=quarks, nf=3, times=[0, 3], photons=sizes)
    assert rates.photons
    assert rates.dileptons
    assert run.photons
    assert run.dileptons is None
    assert rates.dileptons["rate"][0] == pytest.approx(2.115e-7, rel=0.03)
    assert_allclose(run.photons["yield"], np.outer([0, 3], rates.photons["rate"]), rtol=0.02)
    with pytest.raises(ValueError, match="`nf`"):
        ektlab.kernel(gluons, photons=[1])


def test_the_viscosity_is_that_of_a_separate_solver() -> None:
    result = ektlab.viscosity(lambda_=10, screening="debye")
    assert result.eta_over_s == pytest.approx(0.658, rel=0.02)


def test_bad_input_is_a_value_error() -> None:
    with pytest.raises(ValueError, match="`lambda_` argument '-1' is invalid"):
        ektlab.viscosity(lambda_=-1)
    with pytest.raises(ValueError, match="its momenta `p`"):
        ektlab.kernel(np.ones(8))
    with pytest.raises(ValueError, match="required `times`"):
        ektlab.evolve("exp(-p)")
