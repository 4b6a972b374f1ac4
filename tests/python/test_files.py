"""NumPy, SciPy and Octave load what `run` and `solve` write."""
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io

import daamimo

OCTAVE = """
data = load('set.mat');
for name = fieldnames(data)'
  value = data.(name{1});
  if isnumeric(value) || islogical(value)
    weights = reshape(1:numel(value), size(value));
    printf('%s %.17g\\n', name{1}, sum(abs(value(:) + 1e-7i) .* weights(:)));
  end
end
printf('%s %d\\n', data.max_min.status{end}, numel(strfind(data.scenario, 'données')));
"""


@pytest.mark.parametrize("more", [
    {},
    {"drops": 1, "precoding.scheme": "p-mmse"},
    {"channel.rician_k_db": 5, "channel.line_of_sight_phase": "fixed", "drops": 70},
])
def test_all_three_load_the_same_numbers(small, command, more):
    np.save("données📡.npy", [1, 2, 3, 1, 2, 3])
    study = small | more | {"pilots.file": "données📡.npy", "power.policies": ["sum-se", "max-min"]}
    Path("study.yaml").write_text(json.dumps(study, ensure_ascii=False))
    for name in ("set.npz", "set.mat"):
        command("run", "study.yaml", "-o", name, "--variables=network,results,coefficients")

    arrays, matlab = dict(np.load("set.npz", allow_pickle=False)), scipy.io.loadmat("set.mat")
    printed = subprocess.run(["octave", "-q", "--eval", OCTAVE], text=True, stdout=subprocess.PIPE)
    octave = dict(line.split() for line in printed.stdout.splitlines())
    assert int(octave.pop("optimal")) > 0
    assert len(octave) >= 16

    # A .mat file has no letters beyond 16 bits.
    arrays["scenario"] = np.array(str(arrays["scenario"]).replace("📡", "\ufffd\ufffd"))
    for name, values in arrays.items():
        group, _, field = name.partition(".")
        theirs = matlab[group][field][0, 0] if field else matlab[name]
        if field == "status":
            theirs = np.concatenate(theirs[0])
        if values.ndim > 1:
            values = np.moveaxis(values, 0, -1)
            assert theirs.shape == values.shape
        np.testing.assert_array_equal(theirs.ravel(), values.ravel())
        if name in octave:
            checksum = abs(values.ravel("F") + 1e-7j) @ np.arange(1, values.size + 1)
            assert float(octave[name]) == pytest.approx(checksum, rel=1e-12)


def test_the_network_is_that_of_the_model(small):
    data = daamimo.arrays(small | {"arrays.height_m": 0}, variables="network")
    offsets = data["user_position_m"][:, None] - data["array_position_m"][:, :, None]
    gain_db = -35.3 - 37.6 * np.log10(np.linalg.norm(offsets, axis=-1))
    np.testing.assert_allclose(data["gain_db"], gain_db)
    np.testing.assert_allclose(data["limit_w"], [10 ** -0.7] * 5)
    np.testing.assert_allclose([data["noise_w"], data["pre_log"]], [10 ** -12.4, 197 / 200])
    assert data["limit_of_array"].tolist() == [1, 2, 3, 4, 5]
    assert "# command" not in data["scenario"]


def test_the_scenario_in_the_file_gives_the_file_again(small):
    data = daamimo.arrays(small)
    Path("again.yaml").write_text(data["scenario"])
    np.testing.assert_equal(daamimo.arrays("again.yaml"), data)
