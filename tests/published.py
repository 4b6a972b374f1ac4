#!/usr/bin/python3
"""Remakes the tables and the pictures of docs/published.md with the installed tool. Needs pandas.

Errors are standard errors, from resampling whole drops. Those below 0.01 are shown as that.
"""
import argparse
import io
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parent.parent
RESAMPLES = 400

# docs/published.md gives the source of each.
NGO_MBPS = {"independent": "14", "two-component": "8.12"}
ZAHER = {
    ("fractional", 0): {"mr": "0.28, 0.64, 0.96", "rzf": "0.93, 1.48, 2.46"},
    ("fractional", 0.5): {"mr": "0.82, 1.37, 2.13", "rzf": "1.17, unreadable, 2.81"},
    ("sum-se", 0.5): {"mr": "0.91, 1.99, 2.63", "rzf": "1.79, 2.46, 2.97"},
    ("proportional-fair", 0.5): {"mr": "1.26, 1.85, 2.42", "rzf": "1.88, 2.43, 2.90"},
}
BOOK = {"mr": ("9.81", "17.17", "24.11"), "zf": ("18.52", "31.91", "41.08"),
        "rzf": ("20.10", "32.15", "41.12"), "s-mmse": ("21.74", "33.87", "43.06"),
        "l-mmse": ("22.81", "36.48", "46.99")}
ZHENG = {"coherent": ("0.950, 2.235, 3.447", "2.216 ± 0.009"),
         "non-coherent": ("0.222, 0.756, 1.194", "0.736 ± 0.009")}


def estimate(users: pd.DataFrame, statistic: Callable[[np.ndarray], float]) -> str:
    """A statistic of the SEs, which it gets by drop and user, with its error."""
    se = users.pivot(index="drop", columns="user", values="se").to_numpy()
    picks = np.random.default_rng(1).integers(len(se), size=(RESAMPLES, len(se)))
    error = np.std([statistic(se[drops]) for drops in picks], ddof=1)
    return f"{statistic(se):.2f} ± {max(error, 0.01):.2f}"


def line(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def table(*columns: str) -> None:
    print()
    line(*columns)
    line(*["---"] * len(columns))


@dataclass(frozen=True)
class Redrawing:
    tool: str
    most_drops: int
    kept: Path
    pictures: Path

    def run(self, name: str, drops: int, *options: str, level: str = "users") -> str:
        command = [self.tool, "run", str(ROOT / f"scenarios/{name}.yaml"), "--level", level, "-q",
                   f"--set=drops={min(drops, self.most_drops)}",
                   "--checkpoint", str(self.kept / name), *options]
        return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout

    def users(self, name: str, drops: int, *options: str) -> pd.DataFrame:
        return pd.read_csv(io.StringIO(self.run(name, drops, *options)))

    def draw(self, name: str, rows: str, *options: str) -> None:
        command = [self.tool, "plot", "-o", str(self.pictures / f"{name}.svg"), *options]
        subprocess.run(command, check=True, text=True, input=rows)

    def ngo(self) -> None:
        self.draw("ngo-2017", self.run("ngo-2017", 2000))
        users = self.users("ngo-2017", 2000, "--sweep=pilots.assignment=greedy,random",
                           "--set=power.policies=max-min")
        table("shadowing", "published", "ours, `greedy` pilots", "ours, `random` pilots")
        for model, rows in users.groupby("channel.shadowing_model"):
            line(f"`{model}`", NGO_MBPS[model],
                 *(estimate(pilots, lambda se: 20 * np.percentile(se, 5))
                   for _, pilots in rows.groupby("pilots.assignment")))

    def zaher(self) -> None:
        self.draw("zaher-2023", self.run("zaher-2023", 1000))
        users = self.users("zaher-2023", 1000, "--sweep=power.fractional_exponent=0,0.5")
        curves = users.groupby(["precoding.scheme", "policy", "power.fractional_exponent"])
        table("scheme", "policy", "published", "ours")
        for scheme in ("mr", "rzf"):
            for (policy, exponent), published in ZAHER.items():
                rows = curves.get_group((scheme, policy, exponent))
                ours = [estimate(rows, lambda se: np.percentile(se, at)) for at in (10, 50, 90)]
                name = f"`{policy}`" + (f", exponent {exponent}" if policy == "fractional" else "")
                line(f"`{scheme}`", name, published[scheme], ", ".join(ours))

    def book(self) -> None:
        name = "massive-mimo-precoders"
        self.draw(name, self.run(name, 20, level="summary"), "--y=sum_se_per_cell")
        points = self.users(name, 20).groupby(["precoding.scheme", "arrays.antennas"])
        table("scheme", "published, at 20, 50 and 100 antennas", "ours")
        for scheme, published in BOOK.items():
            curve = [points.get_group((scheme, antennas)) for antennas in (20, 50, 100)]
            ours = [estimate(rows, lambda se: se.sum(1).mean() / rows.cell.max()) for rows in curve]
            line(f"`{scheme}`", ", ".join(published), ", ".join(ours))

    def zheng(self) -> None:
        self.draw("zheng-2021", self.run("zheng-2021", 1000))
        table("transmission", "published percentiles", "ours", "published mean", "ours")
        for mode, rows in self.users("zheng-2021", 1000).groupby("precoding.transmission"):
            ours = [estimate(rows, lambda se: np.percentile(se, at)) for at in (5, 50, 95)]
            percentiles, mean = ZHENG[mode]
            line(f"`{mode}`", percentiles, ", ".join(ours), mean, estimate(rows, np.mean))

    def mai(self) -> None:
        rows = pd.read_csv(io.StringIO(self.run("mai-2022", 100, level="drops")))
        values = rows.energy_efficiency_mbit_j
        table("policy", "published, in Mbit/J", "ours")
        line("`energy-efficiency`", "5.52", f"{values.mean():.2f} ± {max(0.01, values.sem()):.2f}")

    def cell_free_book(self) -> None:
        self.draw("cell-free-book", self.run("cell-free-book", 200))
        table("scheme", "policy", "ours")
        users = self.users("cell-free-book", 200)
        for (scheme, policy), rows in users.groupby(["precoding.scheme", "policy"]):
            ours = [estimate(rows, lambda se: np.percentile(se, at)) for at in (10, 50, 90)]
            line(f"`{scheme}`", f"`{policy}`", ", ".join(ours))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default="daamimo", help="the installed tool (default: daamimo)")
    parser.add_argument("--drops", type=int, default=2000, help="at most this many at each point")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the checkpoints here")
    parser.add_argument("--pictures", type=Path, default=ROOT / "docs", metavar="DIR")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        kept = arguments.keep or Path(scratch)
        redrawing = Redrawing(arguments.tool, arguments.drops, kept, arguments.pictures)
        redrawing.ngo()
        redrawing.zaher()
        redrawing.book()
        redrawing.zheng()
        redrawing.mai()
        redrawing.cell_free_book()


if __name__ == "__main__":
    main()
