#!/usr/bin/python3
"""Holds max-min and min-power under non-coherent transmission against SciPy's linprog.

Usage: linprog_check.py TOOL [SCENARIOS]
"""
import csv
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linprog

Scenario = dict[str, Any]
Row = dict[str, str]

TOLERANCE = 1e-5
SOLVERS = ["newton", "bisection"]
# The targets of min-power, as shares of the max-min level.
SHARES = [0.3, 0.9, 0.99, 1.01, 2]
# The lengths of these lists have no common factor, so the scenarios run through their combinations.
CLUSTERS = [{"rule": "whole-cell"}, {"rule": "strongest", "size": 2}, {"rule": "per-pilot"}]
LIMITS = [("per-cell", "cell_power_dbm"), ("per-array", "cell_power_dbm"),
          ("per-array", "array_power_dbm"), ("per-cell", "array_power_dbm")]
SCHEMES = ["mr", "rzf", "mr", "lp-mmse", "l-mmse"]


def random_scenario(random: np.random.Generator, index: int) -> Scenario:
    cells, arrays, users, antennas = random.integers([1, 2, 2, 2], [4, 6, 6, 9]).tolist()
    limit, power_key = LIMITS[index % len(LIMITS)]
    scenario: Scenario = {
        "seed": index,
        "network": {"cells": cells, "cell_radius_m": 300},
        "arrays": {"placement": "random", "per_cell": arrays, "antennas": antennas},
        "users": {"placement": "random", "per_cell": users, "min_distance_m": 20},
        "pilots": {"length": users},
        "clusters": CLUSTERS[index % len(CLUSTERS)],
        "channel": {"shadowing_db": 4},
        "precoding": {"transmission": "non-coherent", "scheme": SCHEMES[index % len(SCHEMES)]},
        "radio": {power_key: random.uniform(10, 35), "noise_power_dbm": -94,
                  "coherence_samples": 200},
        "power": {"limit": limit, "policies": ["max-min"]}}
    if random.random() < 0.5:
        scenario["users"]["weights"] = random.uniform(0.5, 3, users).tolist()
    if random.random() < 0.25:  # which makes the mean gains complex
        scenario["channel"] |= {"rician_k_db": 3, "line_of_sight_phase": "fixed"}
    return scenario


@dataclass(frozen=True)
class Problem:
    """With the beams' powers p in watts, the SINRs are signal·p / (interference·p + 1)."""
    signal: np.ndarray        # [user, beam]
    interference: np.ndarray  # [user, beam]
    loads: np.ndarray         # [limit, beam], and no entry of loads·p may exceed 1
    weights: np.ndarray       # [user]
    pre_log: float

    def shortfall(self, level: float) -> np.ndarray:
        """Every user has the SE level × weight where no entry of shortfall·p exceeds -1."""
        sinr = 2 ** (level * self.weights / self.pre_log) - 1
        return self.interference - self.signal / sinr[:, None]

    def is_feasible(self, level: float) -> bool:
        # Asking for the most noise that the users can bear gives a program that always has a
        # solution. The plain question is ill-conditioned next to the optimum.
        users, beams = self.signal.shape
        noise = np.r_[np.ones(users), np.zeros(len(self.loads))]
        rows = np.c_[np.vstack([self.shortfall(level), self.loads]), noise]
        result = linprog(np.r_[np.zeros(beams), -1], A_ub=rows, b_ub=1 - noise)
        assert result.success, result.message
        return -result.fun >= 1

    def max_min(self) -> float:
        """The greatest least SE / weight."""
        low, high = 1e-6, 1.0
        while self.is_feasible(high):
            low, high = high, 2 * high
        while high > low * (1 + 1e-8):
            middle = (low * high) ** 0.5
            low, high = (middle, high) if self.is_feasible(middle) else (low, middle)
        return low

    def min_power(self, level: float) -> float | None:
        """The least total power, or None if the level is out of reach."""
        if not self.is_feasible(level):
            return None
        users, beams = self.signal.shape
        result = linprog(np.ones(beams), A_ub=np.vstack([self.shortfall(level), self.loads]),
                         b_ub=np.r_[-np.ones(users), np.ones(len(self.loads))])
        assert result.success, result.message
        return result.fun


def watts(dbm: float) -> float:
    return 10 ** (dbm / 10 - 3)


def read_problem(scenario: Scenario, drop: Path) -> Problem:
    """The moments come from the export. The limits, noise and weights come from the scenario."""
    links, moments = (np.genfromtxt(drop / name, delimiter=",", names=True)
                      for name in ("beams.csv", "moments.csv"))
    cells, arrays = scenario["network"]["cells"], scenario["arrays"]["per_cell"]
    users, radio = scenario["users"], scenario["radio"]
    weights = np.tile(users.get("weights", np.ones(users["per_cell"])), cells)

    # A local scheme has one beam for each link, and moments.csv runs through them for each user.
    assert (links["beam"] == np.arange(len(links)) + 1).all()
    moments = np.sort(moments, order=["receiver", "beam"]).reshape(len(weights), len(links))
    imaginary = moments["mean_imag"] if "mean_imag" in (moments.dtype.names or ()) else 0
    square = moments["mean"] ** 2 + imaginary ** 2
    own = np.arange(len(weights))[:, None] + 1 == links["user"]
    noise = watts(radio["noise_power_dbm"])

    array_w = (watts(radio["array_power_dbm"]) if "array_power_dbm" in radio
               else watts(radio["cell_power_dbm"]) / arrays)
    pooled = arrays if scenario["power"]["limit"] == "per-cell" else 1
    member = np.arange(cells * arrays // pooled)[:, None] == (links["array"] - 1) // pooled
    return Problem(square * own / noise, (moments["variance"] + square * ~own) / noise,
                   member * links["share"] / (pooled * array_w), weights,
                   1 - scenario["pilots"]["length"] / radio["coherence_samples"])


def daamimo(tool: str, *arguments: str | Path) -> list[Row]:
    process = subprocess.run([tool, *arguments], capture_output=True, text=True)
    if process.returncode != 0:
        sys.exit(f"{' '.join(map(str, process.args))} ended with exit {process.returncode}:\n"
                 f"{process.stderr}")
    return list(csv.DictReader(process.stdout.splitlines()))


def error(row: Row, value: float, expected: float | None) -> float:
    """The relative error, which is infinite if the status is wrong."""
    if row["status"] != ("infeasible" if expected is None else "optimal"):
        return np.inf
    return 0 if expected is None else abs(value / expected - 1)


def errors(tool: str, scenario: Scenario, folder: Path) -> np.ndarray:
    """Of the max-min level and of the least power: the worst over the solvers and the targets."""
    path = folder / "scenario.json"
    path.write_text(json.dumps(scenario))
    daamimo(tool, "export", path, "--to", folder / "drop")
    problem = read_problem(scenario, folder / "drop")
    level = problem.max_min()
    run = ["run", str(path), "--threads=1", f"--sweep=power.solver={','.join(SOLVERS)}"]

    rows = daamimo(tool, *run, "--level=users")
    weights = np.tile(problem.weights, len(SOLVERS))
    of_level = [error(row, float(row["se"]) / weight, level)
                for row, weight in zip(rows, weights, strict=True)]

    targets = [share * level for share in SHARES]
    rows = daamimo(tool, *run, "--level=drops", "--set=power.policies=min-power",
                   f"--sweep=power.target_se={','.join(map(str, targets))}")
    powers = [problem.min_power(target) for target in targets] * len(SOLVERS)
    of_power = [error(row, float(row["total_power_w"]), power)
                for row, power in zip(rows, powers, strict=True)]
    return np.array([np.max(of_level), np.max(of_power)])


def main(tool: str, count: str = "60") -> int:
    random, worst = np.random.default_rng(0), np.zeros(2)
    for index in range(int(count)):
        scenario = random_scenario(random, index)
        with tempfile.TemporaryDirectory() as folder:
            found = errors(tool, scenario, Path(folder))
        if not found.max() <= TOLERANCE:
            print(f"The errors are {found} for {json.dumps(scenario)}")
        worst = np.maximum(worst, found)
    print(f"{count} scenarios: the max-min level is within {worst[0]:.1e} of linprog's, "
          f"and the least power within {worst[1]:.1e}")
    return 0 if worst.max() <= TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
