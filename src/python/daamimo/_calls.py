"""The functions that start the executable."""
import io
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from numpy.typing import ArrayLike, NDArray

from ._inputs import File, Inputs, Scenario, dotted, numbers, takes_file
from ._tool import InputError, call


@dataclass(frozen=True)
class Solution:
    """What `solve` found. For a stack, each has the problems along its first axis."""

    sinr: NDArray[np.float64]
    """By user, linear."""
    power: NDArray[np.float64]
    """By beam, in the unit of the limits."""
    gap: float | NDArray[np.float64]
    """The proven relative distance to the optimum, or NaN for a local search."""
    status: str | NDArray[np.str_]
    """optimal, local, infeasible or uncertified."""


def run(
    scenario: Scenario,
    overrides: Mapping[str, Any] | None = None,
    *,
    sweep: Mapping[str, Any] | None = None,
    level: str = "summary",
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """The rows of `daamimo run`.

    A scenario is a path, or a dict with nested or dotted keys. `overrides` acts as --set does, and
    `sweep` as --sweep. A key that takes a file also takes a NumPy array or a DataFrame. If such
    values are swept, their column has their positions, from 0.
    """
    with Inputs() as inputs:
        inputs.add_scenario(scenario, overrides)
        inputs.add_sweep(sweep or {})
        inputs.add_options(level=level, threads=threads, checkpoint=checkpoint)
        output = call(["run", *inputs.arguments], inputs.reword, inputs.stdin)

    rows = pd.read_csv(
        io.BytesIO(output), float_precision="round_trip", keep_default_na=False, na_values=[""])
    for column in filter(takes_file, rows.columns):
        rows[column] = [position_of(label, inputs.positions) for label in rows[column]]
    return rows


def arrays(
    scenario: Scenario,
    overrides: Mapping[str, Any] | None = None,
    *,
    variables: str | Iterable[str] = ("network", "results"),
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> dict[str, Any]:
    """The variables of `daamimo run -o FILE.npz`, by their names, with the drops first.

    `variables` lists the groups network, results and coefficients, or names such as max_min.se.
    """
    with Inputs() as inputs:
        inputs.add_scenario(scenario, overrides)
        path = inputs.path("the result", ".npz")
        names = variables if isinstance(variables, str) else ",".join(variables) or ","
        inputs.add_options(variables=names, threads=threads, checkpoint=checkpoint, output=path)
        call(["run", *inputs.arguments, "--no-record"], inputs.reword, inputs.stdin)
        return load(path)


def solve(
    mean: ArrayLike,
    variance: ArrayLike,
    *,
    noise: ArrayLike,
    limit: ArrayLike,
    user: ArrayLike | None = None,
    share: ArrayLike | None = None,
    se_weight: ArrayLike | None = None,
    policy: str = "max-min",
    target_sinr: float | None = None,
    threads: int | None = None,
) -> Solution:
    """The best powers for an SINR expression of your own, as `daamimo solve` finds them.

    `mean` and `variance` are [user, beam], and `share` is [limit, beam]. Any of them may be a stack
    of problems along a first axis. `user` gives each beam's user, counted from 1.
    """
    if not isinstance(policy, str) or "," in policy:
        raise InputError(f"policy: found {policy!r}, but solve takes one at a time.")
    given = dict(mean=mean, variance=variance, noise=noise, limit=limit,
                 user=user, share=share, se_weight=se_weight)
    problem: dict[str, Any] = {
        name: numbers(name, value) for name, value in given.items() if value is not None}
    for name in ("noise", "limit", "user", "se_weight"):
        if name in problem and problem[name].ndim > 1:
            raise InputError(f"{name}: give a number or a vector, which all problems share.")
    with Inputs() as inputs:
        np.savez(path := inputs.path("solve", ".npz"), **problem)
        output = inputs.path("the result", ".npz")
        inputs.add_options(policy=policy, target_sinr=target_sinr, threads=threads, output=output)
        call(["solve", path, *inputs.arguments], inputs.reword)
        found = {name.split(".")[1]: values for name, values in load(output).items()}

    is_stack = any(array.ndim == 3 for array in problem.values())
    return Solution(**{name: values if is_stack else values[0] for name, values in found.items()})


def example(name: str) -> dict[str, Any]:
    """An example that `daamimo init` lists, as a dict of dotted keys that holds its files too."""
    with Inputs() as inputs:
        folder = Path(inputs.path("example"))
        call(["init", "--", name, str(folder)], inputs.reword)
        (scenario,) = folder.glob("*.yaml")
        keys = dotted(yaml.safe_load(scenario.read_bytes()))
        for key in filter(takes_file, keys):
            keys[key] = File(keys[key], (folder / keys[key]).read_bytes())
        return keys


def load(path: str) -> dict[str, Any]:
    """With NumPy's scalars in place of arrays that have no axes."""
    with np.load(path) as file:
        return {name: file[name][()] for name in file}


def position_of(label: Any, positions: dict[str, int]) -> Any:
    return next((position for name, position in positions.items() if name in str(label)), label)
