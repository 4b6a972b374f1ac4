#!/usr/bin/python3
"""Holds `daamimo solve` against the baseline's ECOS on random problems with complex mean gains.

Usage: solve_check.py TOOL [PROBLEMS]
"""
import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent / "baseline"))
import policies  # noqa: E402
from beams import Beams  # noqa: E402

LIMITS = ["total", "per-array", "per-array and total"]


def random_problem(random, users, arrays, limits):
    user, array = np.repeat(np.arange(users), arrays), np.tile(np.arange(arrays), users)
    own = np.arange(users)[:, None] == user
    gain = 1e-12 * 10 ** random.uniform(0, 2, (users, arrays))[:, array]
    leakage = (random.normal(size=own.shape) + 1j * random.normal(size=own.shape)) / 3
    rows = {"total": np.ones((1, len(user))),
            "per-array": 1.0 * (np.arange(arrays)[:, None] == array)}
    share = np.vstack([rows[kind] for kind in limits.split(" and ")])
    order = np.random.default_rng(0).permutation(len(user))
    return {"mean": (np.sqrt(gain) * np.where(own, 1, leakage))[:, order],
            "variance": (gain * random.uniform(0.05, 0.5, own.shape))[:, order],
            "user": user[order] + 1, "share": share[:, order],
            "limit": random.uniform(0.1, 1, len(share)),
            "noise": 1e-12 * random.uniform(0.5, 2, users)}


def ecos_max_min(problem):
    """The max-min SINR, and the least power for 0.8 of it."""
    order = np.argsort(problem["user"], kind="stable")
    user, noise = problem["user"][order] - 1, problem["noise"][:, None]
    mean, own = problem["mean"][:, order] / np.sqrt(noise), np.arange(len(noise))[:, None] == user
    ones = np.ones(len(user))
    variance = problem["variance"][:, order] / noise
    beams = Beams(user, ones, (mean * own).sum(0).real, mean * ~own, variance, ones, ones)
    loads = problem["share"][:, order] / problem["limit"][:, None]
    limits = policies.Limits(loads, problem["limit"])
    sinr = beams.sinr(policies.max_min(beams, limits, 1e-7)).min()
    return sinr, (policies.min_power(beams, limits, 0.8 * sinr) ** 2).sum()


def solve(tool, path, column, *options):
    output = subprocess.check_output([tool, "solve", path, *options], text=True)
    rows = list(csv.DictReader(output.splitlines()))
    assert all(row["status"] == "optimal" for row in rows)
    return np.array([float(row[column]) for row in rows])


def main(tool, count="30"):
    random, worst = np.random.default_rng(0), np.zeros(2)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem.npz"
        for index in range(int(count)):
            users, arrays = random.integers(2, 11), random.integers(1, 9)
            problem = random_problem(random, users, arrays, LIMITS[index % 3])
            np.savez(path, **problem)
            sinr, power = ecos_max_min(problem)
            for solver in ["--solver=newton", "--solver=bisection"]:
                least = ["--policy=min-power", f"--target-sinr={0.8 * sinr}", "--level=beams"]
                errors = [abs(solve(tool, path, "sinr", solver) / sinr - 1).max(),
                          abs(solve(tool, path, "power", solver, *least).sum() / power - 1)]
                worst = np.maximum(worst, errors)
    print(f"{count} problems: the max-min SINR is within {worst[0]:.1e} of ECOS's, "
          f"and the least power within {worst[1]:.1e}")
    return 0 if worst.max() <= 1e-5 else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
