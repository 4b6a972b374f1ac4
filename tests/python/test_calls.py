"""run, arrays, solve and example, against the command and against hand calculations."""
import io
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import torch

import daamimo

LONG = "import daamimo; daamimo.arrays(daamimo.example('learning') | {'drops': %d}, threads=1)"


def test_the_package_needs_no_dotnet_and_has_the_executables_version(command):
    assert command("--version", env={"PATH": ""}).strip() == daamimo.__version__
    script = "import daamimo; assert len(daamimo.run({'arrays.antennas': 2})) > 0"
    subprocess.run([sys.executable, "-c", script], env={"PATH": ""}, check=True)


def test_another_executable_must_have_the_same_version(folder, monkeypatch):
    (other := folder / "other").write_text("#!/bin/sh\necho 1.1.0\n")
    other.chmod(0o755)
    monkeypatch.setenv("DAAMIMO_EXECUTABLE", str(other))
    with pytest.raises(RuntimeError, match="'1.1.0'"):
        daamimo.run({})


def test_every_example_is_the_scenario_of_its_file(command, monkeypatch):
    checked = []

    def check(arguments, reword, stdin=""):
        checked.append(command("check", *arguments[1:2], input=stdin))
        return b"policy\n"

    for name in [line.split()[0] for line in command("init").splitlines()]:
        study = daamimo.example(name)
        command("init", name)
        with monkeypatch.context() as patch:
            patch.setattr("daamimo._calls.call", check)
            daamimo.run(study)
        theirs = command("check", f"{name}.yaml")
        assert re.sub(r"\S+\.csv", "", checked[-1]) == re.sub(r"\S+\.csv", "", theirs)


def test_an_example_has_its_files(command):
    command("init", "own-deployment", "elsewhere")
    rows = pd.read_csv(io.StringIO(command("run", "elsewhere/own-deployment.yaml", "-q")))
    pd.testing.assert_frame_equal(daamimo.run(daamimo.example("own-deployment")), rows)
    pd.testing.assert_frame_equal(daamimo.run(Path("elsewhere/own-deployment.yaml")), rows)


def test_values_may_come_in_any_form(small):
    plain = {"arrays.antennas": 2, "users.weights": [1, 2], "radio.downlink_share": 0.3,
             "network.wrap_around": True, "power.policies": ["uniform", "max-min"]}
    numpy = {"arrays": {"antennas": np.int64(2)}, "users.weights": np.arange(1, 3),
             "radio.downlink_share": np.float32(0.3), "network.wrap_around": np.True_,
             "power.policies": np.array(["uniform", "max-min"])}
    rows = daamimo.run(small | plain)
    pd.testing.assert_frame_equal(daamimo.run(small | numpy | {"arrays": small["arrays"]},
                                              {"arrays.antennas": 2}), rows)
    pd.testing.assert_frame_equal(daamimo.run(small, numpy), rows)
    pd.testing.assert_frame_equal(daamimo.run(small | {"seed": 5}, plain | {"seed": None}), rows)


@pytest.mark.parametrize("values", [[2, 4], range(2, 5, 2), np.array([2.0, 4.0]), "2:2:4"])
def test_a_sweep_is_its_points(small, values):
    points = [daamimo.run(small, {"arrays.antennas": count}).sum_se[0] for count in (2, 4)]
    rows = daamimo.run(small, sweep={"arrays.antennas": values})
    assert (rows["arrays.antennas"].tolist(), rows.sum_se.tolist()) == ([2, 4], points)


def test_a_value_that_a_sweep_hides_gets_a_warning():
    study = daamimo.example("paper-power-control")
    with pytest.warns(daamimo.Warning, match="arrays.antennas is also swept"):
        daamimo.run(study | {"arrays.antennas": 8, "power.policies": "max-min"})
    assert len(daamimo.run(study, {"arrays.antennas": 8, "power.policies": "max-min"})) == 1
    daamimo.run({"arrays.antennas": 8, "power.policies": "max-min", "sweep": study["sweep"]})


def test_arrays_and_tables_stand_for_files(small):
    study = small | {"channel.model": "uncorrelated", "drops": 6}
    data = daamimo.arrays(study)
    listed = {
        "arrays.antennas": 4, "radio.array_power_dbm": 23, "channel.model": "uncorrelated",
        "channel.gains_file": data["gain_db"], "clusters.file": data["serves"],
        "pilots.file": data["pilot"], "pilots.length": 3, "power.policies": "given",
        "power.file": torch.tensor(data["max_min.power_w"], requires_grad=True),
    }
    np.testing.assert_allclose(daamimo.arrays(listed)["given.se"], data["max_min.se"], rtol=1e-9)

    rows = daamimo.run(listed, sweep={"channel.gains_file": [data["gain_db"] - 3, data["gain_db"]]})
    assert rows["channel.gains_file"].tolist() == [0, 1]
    assert rows.sum_se[0] < rows.sum_se[1] == pytest.approx(data["max_min.se"].sum(1).mean())

    users = pd.DataFrame(data["user_position_m"][0], columns=["x_m", "y_m"])
    placed = daamimo.arrays(study, {"users.file": users, "users.per_cell": None, "drops": 1})
    np.testing.assert_array_equal(placed["gain_db"][0], data["gain_db"][0])


def test_the_labels_of_a_matrix_are_no_data():
    loss_db = pd.DataFrame([[100, 110, 105], [112, 101, 108]], columns=[103, 117, 109])
    study = {"channel": {"gains_unit": "loss-db", "model": "uncorrelated"}}
    pairs = pd.DataFrame({"array": [1, 1, 1, 2, 2, 2], "user": [1, 2, 3] * 2,
                          "gain": loss_db.to_numpy().ravel()})
    for frame in (loss_db, pairs):
        data = daamimo.arrays(study | {"channel.gains_file": frame}, variables="gain_db")
        np.testing.assert_array_equal(data["gain_db"][0], -loss_db)


def test_what_could_be_read_in_two_ways_is_not_read_in_silence(small):
    with pytest.raises(daamimo.InputError, match="give a list of them"):
        daamimo.run(small | {"power.policies": "given"}, sweep={"power.file": np.zeros((4, 5, 6))})
    with pytest.raises(daamimo.InputError, match="which all problems share"):
        daamimo.solve([np.eye(2)] * 2, np.eye(2), noise=[[1], [5]], limit=1)
    with pytest.warns(daamimo.Warning, match="pilots.length is given twice"):
        daamimo.run(small | {"pilots": {"length": 2}} | {"pilots.length": 4})


def test_gains_are_never_transposed():
    study = {"channel.model": "uncorrelated", "network.cells": 1, "arrays.per_cell": 3,
             "users.per_cell": 2, "channel.gains_file": np.full((2, 3), -100.0)}
    with pytest.raises(daamimo.InputError, match="is read as \\[array user\\]"):
        daamimo.run(study)


@pytest.mark.parametrize("change, message", [
    ({"arrays.antenas": 2}, "unknown key 'arrays.antenas'"),
    ({"drops": -1}, "drops: found '-1'"),
    ({"pilots.file": np.zeros(6)}, "^pilots.file: user 1: found 0"),
    ({"pilots.file": [[1], [1, 2]]}, "^pilots.file: this is not an array"),
    ({"pilots.file": np.array(["a"])}, "^pilots.file: this must be an array of numbers"),
    ({"pilots.file": np.ones(7)}, "^pilots.file: 7 is read as"),
    ({("seed", "drops"): 1}, "is no key"),
    ({"users.file": np.ones((6, 2))}, "^users.file: give a DataFrame"),
    ({"arrays.antennas": {2, 4}}, "^arrays.antennas: found a set"),
    ({"users": {"file": pd.DataFrame({"x_m": [1], "y_m": [np.nan]})}}, "^users.file:2"),
])
def test_an_error_names_the_key_and_no_temporary_file(small, change, message):
    for arguments in [(small | change,), (small, change)]:
        with pytest.raises(daamimo.InputError, match=message) as raised:
            daamimo.run(*arguments)
        assert not re.search("daamimo-|stdin|--set", str(raised.value))


def test_a_warning_points_at_the_caller(small):
    with pytest.warns(daamimo.Warning, match="^scenario: radio.pilot_power_dbm is 0.2") as caught:
        daamimo.run(small | {"radio.pilot_power_dbm": 0.2})
    assert caught[0].filename == __file__


def test_an_uncertified_result_is_a_warning_and_a_failed_environment_an_error(folder, monkeypatch):
    (other := folder / "other").write_text(f"""#!/bin/sh
        [ "$1" = --version ] && echo {daamimo.__version__} && exit
        printf 'policy,status\\nmax-min,uncertified\\n'
        echo "daamimo: $WORDS" >&2; exit $CODE""")
    other.chmod(0o755)
    monkeypatch.setenv("DAAMIMO_EXECUTABLE", str(other))
    monkeypatch.setenv("CODE", "3")
    monkeypatch.setenv("WORDS", "1 result is uncertified")
    with pytest.warns(daamimo.Warning, match="1 result is uncertified"):
        assert daamimo.run({}).status[0] == "uncertified"
    monkeypatch.setenv("CODE", "1")
    monkeypatch.setenv("WORDS", "the disk is full")
    with pytest.raises(OSError, match="the disk is full"):
        daamimo.run({})


def test_a_checkpoint_is_used_again(small, folder):
    small |= {"pilots.file": np.array([1, 2, 3, 3, 2, 1])}
    data = daamimo.arrays(small, checkpoint=folder / "kept", threads=np.int64(1))
    kept = {path: path.stat().st_size for path in (folder / "kept").iterdir()}
    time.sleep(2)  # A zip file's clock ticks every two seconds.
    again = daamimo.arrays(small, checkpoint="kept")
    np.testing.assert_equal(again["max_min.power_w"], data["max_min.power_w"])
    assert kept == {path: path.stat().st_size for path in (folder / "kept").iterdir()}


def test_solve_splits_one_limit_as_by_hand():
    # With no interference, the SINRs p and 4·q are equal at p = 0.8 and q = 0.2.
    problem = dict(mean=np.diag([1, 2]), variance=np.zeros((2, 2)), noise=1, limit=1)
    best = daamimo.solve(**problem)
    assert (best.status, best.gap <= 1e-6) == ("optimal", True)
    np.testing.assert_allclose([best.sinr, best.power], [[0.8, 0.8], [0.8, 0.2]], rtol=1e-6)

    least = daamimo.solve(**problem, policy="min-power", target_sinr=0.2, se_weight=[1, 2])
    np.testing.assert_allclose(least.power, [0.2, 0.11], rtol=1e-6)
    assert np.isnan(daamimo.solve(**problem, policy="sum-se").gap)

    stack = daamimo.solve(**problem | {"mean": [np.diag([1, 2])]}, share=np.eye(2))
    assert stack.status.tolist() == ["optimal"]
    np.testing.assert_allclose(stack.power, [[1, 0.25]], rtol=1e-6)
    with pytest.raises(daamimo.InputError, match="^solve: 'user' is 0 for beam 1"):
        daamimo.solve(**problem, user=[0, 1])


def least_se(seed):
    return daamimo.arrays({"users.placement": "random", "seed": seed, "power.policies": "max-min"},
                          variables=["max_min.se"])["max_min.se"].min()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_it_works_in_forked_workers():
    alone = [least_se(seed) for seed in range(1, 5)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(least_se, range(1, 5)) == alone


def test_progress_shows_in_a_notebook():
    script = f"import sys; sys.modules['ipykernel'] = sys; {LONG % 10 ** 5}"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as python:
        shown = python.stderr.read(20)
        python.send_signal(signal.SIGINT)
        python.stderr.read()
    assert re.match(rb"\r\d+%  \d+/100000 ", shown)


def test_an_interrupt_ends_the_child():
    with subprocess.Popen([sys.executable, "-c", LONG % 10 ** 5], stderr=subprocess.PIPE) as python:
        children = Path(f"/proc/{python.pid}/task/{python.pid}/children")
        child, deadline = None, time.monotonic() + 60
        while child is None and time.monotonic() < deadline:
            before = children.read_text()
            time.sleep(0.5)
            child = int(before) if before and before == children.read_text() else None
        python.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in python.stderr.read()
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)
