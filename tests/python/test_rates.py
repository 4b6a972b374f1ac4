"""spectral_efficiency and within_limits, against the executable's policy `given`."""
import json

import numpy as np
import pytest
import torch

import daamimo

ALL = ["network", "results", "coefficients"]
JOINT = {"precoding.scheme": "p-mmse", "precoding.realizations": 200}
CASES = {
    "mr": {},
    "a limit for each cell": {"network.cells": 4, "power.limit": "per-cell"},
    "local": {"precoding.scheme": "lp-mmse", "precoding.realizations": 200},
    "joint": JOINT,
    "joint in cells": JOINT | {"network.cells": 4, "power.limit": "per-cell"},
    "fixed phases": {"channel.rician_k_db": 5, "channel.line_of_sight_phase": "fixed"},
    "phase errors": {"arrays.phase_error_deg": 25, "radio.se_bound": "hardening"},
    "joint phase errors": JOINT | {"arrays.phase_error_deg": 25, "radio.se_bound": "hardening"},
    "non-coherent": {"precoding.transmission": "non-coherent"},
    "unserved": {"users.min_gain_db": -104},
    "joint unserved": JOINT | {"users.min_gain_db": -104},
    "outages": {"users.min_gain_db": -90, "drops": 12},
    "one array": {"arrays.per_cell": 1, "clusters.rule": None},
}
each_case = pytest.mark.parametrize("case", CASES)
pytestmark = pytest.mark.filterwarnings(
    "ignore:.*(unserved|nobody is served|power limits|se_stderr):daamimo.Warning")


def powers(data, low=0.0):
    return np.random.default_rng(1).uniform(low, 0.15, data["serves"].shape)


def given(study, power_w):
    mine = {"power.policies": "given", "power.file": power_w}
    return daamimo.run(study, mine, level="users"), daamimo.run(study, mine, level="drops")


@each_case
def test_the_se_equals_the_policy_given(small, case):
    study = small | CASES[case]
    data = daamimo.arrays(study, variables=ALL)
    power_w = powers(data) * (np.random.default_rng(2).random(data["serves"].shape) < 0.8)
    users, _ = given(study, power_w * data["serves"])
    se = daamimo.spectral_efficiency(data, power_w)
    np.testing.assert_allclose(se.ravel(), users.se, rtol=1e-8)
    assert (users.status == "unserved").any() == ("users.min_gain_db" in study)
    assert "unserved" in data["max_min.status"] or case != "outages"

    single = daamimo.spectral_efficiency(data, torch.tensor(power_w, dtype=torch.float32))
    assert single.dtype == torch.float32
    np.testing.assert_allclose(single, se, rtol=2e-5)


@pytest.mark.parametrize("scheme", ["optimal-local", "optimal-joint"])
def test_under_an_optimal_scheme_it_gives_max_min_its_own_ses(small, scheme):
    data = daamimo.arrays(small | JOINT | {"precoding.scheme": scheme}, variables=ALL)
    se = daamimo.spectral_efficiency(data, data["max_min.power_w"])
    np.testing.assert_allclose(se, data["max_min.se"], rtol=1e-10)


@each_case
def test_limited_powers_are_within_the_limits_and_others_stay(small, case):
    study = small | CASES[case]
    data = daamimo.arrays(study, variables=ALL)
    power_w = daamimo.within_limits(data, 100 * powers(data, low=0.05))
    _, drops = given(study, power_w)
    np.testing.assert_allclose(drops.peak_load, drops.status != "unserved", rtol=1e-9)
    best = data["max_min.power_w"]
    np.testing.assert_allclose(daamimo.within_limits(data, best), best, rtol=1e-9)


def test_only_the_limit_that_is_exceeded_is_scaled():
    data = {
        "serves": np.array([[[True, True], [True, False]]]), "scenario": "  scheme: mr",
        "limit_of_array": np.array([1, 2]), "limit_w": np.array([2.0, 2.0]),
    }
    limited = daamimo.within_limits(data, np.array([[[1, 3], [1, 9]]]))
    assert limited.tolist() == [[[0.5, 1.5], [1, 0]]]
    data["share"] = np.array([[[0.5, 1], [0.5, 0]]])
    assert daamimo.within_limits(data, [[1, 3], [1, 9]]).tolist() == [[[0.5, 1.5], [0.5, 0]]]


def test_each_scheme_needs_share_if_and_only_if_it_has_one(small, command):
    schema = json.loads(command("keys", "--json-schema"))
    schemes = schema["properties"]["precoding"]["properties"]["scheme"]["enum"]
    assert len(schemes) >= 11
    for scheme in filter(None, schemes):
        study = small | {"precoding.scheme": scheme, "arrays.antennas": 8, "drops": 1}
        study |= {"pilots.length": 6, "clusters.rule": None}
        data = daamimo.arrays(study, variables=["network", "coefficients"])
        if data.pop("share", None) is None:
            daamimo.within_limits(data, powers(data))
        else:
            with pytest.raises(daamimo.InputError, match="Add 'coefficients'"):
                daamimo.within_limits(data, powers(data))


@pytest.mark.parametrize("case", ["mr", "joint", "fixed phases", "non-coherent", "unserved"])
def test_the_gradient_matches_finite_differences(small, case):
    data = daamimo.arrays(small | CASES[case], variables=ALL)
    drops = torch.tensor([2, 0])
    power_w = torch.tensor(powers(data, low=0.01)[:2], requires_grad=True)
    assert torch.autograd.gradcheck(lambda p: daamimo.spectral_efficiency(data, p, drops), power_w)
    assert torch.autograd.gradcheck(lambda p: daamimo.within_limits(data, p, drops), power_w)


@pytest.mark.parametrize("case", ["mr", "joint", "non-coherent"])
def test_the_gradient_at_no_power_is_zero(small, case):
    data = daamimo.arrays(small | CASES[case], variables=ALL)
    power_w = torch.tensor(powers(data), dtype=torch.float32)
    power_w[:, 0], power_w[:, :, 0] = 0, 0
    power_w.requires_grad_()
    daamimo.spectral_efficiency(data, power_w).sum().backward()
    assert torch.equal(power_w.grad != 0, (power_w != 0) & torch.tensor(data["serves"]))
    assert power_w.grad.isfinite().all()


@pytest.mark.parametrize("drops", [2, slice(1, 3), [3, 1], np.arange(4) > 1, torch.tensor([1])])
def test_drops_choose_a_minibatch(small, drops):
    data = daamimo.arrays(small, variables=ALL)
    index = drops.numpy() if torch.is_tensor(drops) else drops
    se = daamimo.spectral_efficiency(data, data["max_min.power_w"][index], drops)
    np.testing.assert_allclose(se, data["max_min.se"][index], rtol=1e-10)


def test_data_under_another_bound_gets_a_warning(small):
    data = daamimo.arrays(small | {"radio.se_bound": "estimated"}, variables=ALL)
    with pytest.warns(daamimo.Warning, match="under the bound estimated"):
        se = daamimo.spectral_efficiency(data, data["max_min.power_w"])
    np.testing.assert_allclose(se, daamimo.arrays(small)["max_min.se"])


def test_powers_that_cannot_be_meant_are_refused(small):
    data = daamimo.arrays(small, variables=ALL)
    power_w = powers(data)
    for wrong, cause in [
        (power_w[:1], "needs its drops"), (power_w.swapaxes(1, 2), "has the shape"),
        (-power_w, "negative"), (power_w * np.nan, "NaN"), (power_w * 1j, "complex"),
    ]:
        with pytest.raises(daamimo.InputError, match=cause):
            daamimo.spectral_efficiency(data, wrong)
    assert daamimo.spectral_efficiency(data, torch.tensor(-power_w)).isnan().all()
    with pytest.raises(daamimo.InputError, match="Add 'coefficients'"):
        daamimo.spectral_efficiency(daamimo.arrays(small), power_w)
