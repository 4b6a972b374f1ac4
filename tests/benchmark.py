#!/usr/bin/python3
"""Times the native file and the installed tool beside the baseline, and checks that they agree.

docs/performance.md gives the method. Needs GNU time, and the packages that baseline/run.py names.
"""
import argparse
import csv
import io
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TESTS = Path(__file__).resolve().parent
DEFAULTS = "reference/defaults"
BASELINE_THREADS = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
# Some machines set these to work round faults of old OpenBLAS builds. They slow a current one.
BASELINE_UNSET = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
TIMED_OUT = 124
CLOSED_FORM = ("paper-sweep", "large-arrays", "nineteen-cells", "cell-free",
               "rician-arrays", "panels", "fixed-phases", "non-coherent")
SAMPLED = ("local-mmse", "joint-mmse", "multicell-mmse", "estimated-gain",
           "book-cells", "optimal-local", "optimal-joint")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str
    messages: str
    finished: bool = True

    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.output)))

    def stage_seconds(self, stage: str) -> float:
        """Both programs print each stage as 'name seconds s'."""
        words = self.messages.split()
        return float(words[words.index(stage) + 1])


Case = Callable[[], Run]


def measure(command: list[str], environment: dict[str, str] | None = None) -> Run:
    # Through GNU time, because a child of this script would start with this script's peak memory.
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        process = subprocess.run(["/usr/bin/time", "-q", "-f", "%M", "-o", peak.name, *command],
                                 env=environment, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        # An uncertified result is exit 3, so it ends the benchmark too.
        if process.returncode not in (0, TIMED_OUT):
            sys.exit(f"{' '.join(command)} ended with exit {process.returncode}:\n{process.stderr}")
        megabytes = int(peak.read()) * 1024 / 1e6
        return Run(seconds, megabytes, process.stdout, process.stderr, process.returncode == 0)


def twice_at_once(case: Case) -> Run:
    """How much two processes slow each other bounds what two threads can gain on this machine."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: case(), range(2)), key=lambda run: run.seconds)


def median(runs: list[Run]) -> Run:
    return Run(statistics.median(run.seconds for run in runs),
               statistics.median(run.megabytes for run in runs), runs[0].output, runs[0].messages)


def difference(ours: Run, theirs: Run) -> float:
    """The largest relative difference of a SINR. Exits past the reference cases' tolerance."""
    worst = 0.0
    for row, other in zip(ours.rows(), theirs.rows(), strict=True):
        error = abs(float(row["sinr"]) / float(other["sinr"]) - 1)
        same_row = all(row[column] == other[column] for column in other.keys() - {"sinr", "se"})
        if not (same_row and error <= (1e-5 if row["policy"] == "max-min" else 1e-7)):
            sys.exit(f"The results differ:\n{row}\n{other}")
        worst = max(worst, error)
    return worst


def sampled_difference(ours: Run, theirs: Run) -> float:
    """The root mean square difference of the SEs, over their mean. The draws differ."""
    own, other = ([float(row["se"]) for row in run.rows()] for run in (ours, theirs))
    error = math.dist(own, other) / math.sqrt(len(own)) / statistics.fmean(own)
    if error > 0.05:
        sys.exit(f"The SEs differ by {error:.0%}.")
    return error


def table(*columns: str) -> None:
    print()
    line(*columns)
    line(*["---"] * len(columns))


def line(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


@dataclass(frozen=True)
class Benchmark:
    tool: str
    native: str
    names: list[str]
    repeats: int
    cap_s: int

    def ours(self, scenario: str, *settings: str, threads: int = 1, program: str = "") -> Case:
        return lambda: measure([
            program or self.native, "run", str(TESTS / scenario / "scenario.yaml"),
            "--quiet", "--timings", "--level", "users", "--threads", str(threads),
            *(f"--set={s}" for s in settings)])

    def baseline(self, scenario: str) -> Run:
        environment = {name: os.environ[name] for name in os.environ if name not in BASELINE_UNSET}
        return measure(["timeout", str(self.cap_s), sys.executable, str(TESTS / "baseline/run.py"),
                        str(TESTS / scenario / "scenario.yaml"), "--level", "users"],
                       environment | BASELINE_THREADS)

    def in_turn(self, *cases: Case) -> list[Run]:
        """Cases take turns, so that a slow minute of the machine slows them all."""
        rounds = [[case() for case in cases] for _ in range(self.repeats)]
        return [median(list(runs)) for runs in zip(*rounds)]

    def workloads(self) -> None:
        table("workload", "baseline", "native executable", "ratio", "installed tool", "ratio",
              "memory: baseline, native", "results differ by")
        for name in self.names:
            scenario = f"workloads/{name}"
            rows = {f"`{name}`": [scenario]}
            if name == "paper-sweep":
                rows["the same with `bisection`"] = [scenario, "power.solver=bisection"]
            if name == "local-mmse":
                label = "`thousand-arrays`, against the baseline's time on `local-mmse`"
                rows[label] = ["workloads/thousand-arrays"]
            cases = [self.ours(*row, program=program)
                     for row in rows.values() for program in (self.native, self.tool)]
            before = self.in_turn(*cases)
            theirs = self.baseline(scenario)
            runs = [median(list(both)) for both in zip(before, self.in_turn(*cases))]
            compare = sampled_difference if name in SAMPLED else difference
            for (label, row), native, tool in zip(rows.items(), runs[::2], runs[1::2]):
                error = ""
                if theirs.finished and row[0] == scenario:
                    error = f"{max(compare(native, theirs), compare(tool, theirs)):.0e}"
                self.report(label, theirs, native, tool, error)

    @staticmethod
    def report(label: str, theirs: Run, native: Run, tool: Run, error: str) -> None:
        over = "" if theirs.finished else "over "
        cells = [label, f"{over}{theirs.seconds:.1f} s"]
        for run in (native, tool):
            ratio = theirs.seconds / run.seconds
            cells += [f"{run.seconds:.3f} s", f"{over}{ratio:.{0 if ratio > 10 else 1}f}×"]
        their_memory = f"{theirs.megabytes:.0f}" if theirs.finished else "stopped"
        line(*cells, f"{their_memory}, {native.megabytes:.0f} MB", error)

    def targets(self) -> None:
        table("target, over max-min's SE", "default size", "`cell-free`")
        for share in (0.1, 0.9, 0.999, 1.01):
            line(str(share), *(f"{self.min_power_ratio(scenario, share):.1f}"
                               for scenario in (DEFAULTS, "workloads/cell-free")))

    def min_power_ratio(self, scenario: str, share: float) -> float:
        best = self.ours(scenario, "power.policies=max-min")
        target = share * min(float(row["se"]) for row in best().rows())
        least = self.ours(scenario, "power.policies=min-power", f"power.target_se={target}")
        return statistics.median(
            least().stage_seconds("min-power") / best().stage_seconds("max-min")
            for _ in range(3 * self.repeats))

    def policies(self) -> None:
        table("policy", "daamimo", "the baseline's `max-min`", "ratio")
        theirs = self.baseline(DEFAULTS).stage_seconds("max-min")
        for policy in ("max-min", "sum-se", "proportional-fair"):
            case = self.ours(DEFAULTS, f"power.policies={policy}")
            ours = statistics.median(case().stage_seconds(policy) for _ in range(self.repeats))
            line(f"`{policy}`", f"{ours:.3f} s", f"{theirs:.1f} s", f"{theirs / ours:.0f}×")

    def growth(self) -> None:
        def drops(count: int, threads: int = 1) -> Case:
            return self.ours(DEFAULTS, "users.placement=random", f"drops={count}", threads=threads)

        local = "workloads/local-mmse"
        usual, cell_free = self.ours(DEFAULTS), self.ours("workloads/cell-free")
        crowded = self.ours("workloads/cell-free", "users.file=", "users.placement=random",
                            "users.per_cell=400")
        table("from", "to", "time", "ratio", "memory", "ratio")
        for start, end, *cases in [
            ("`nineteen-cells`", "`cell-free`", self.ours("workloads/nineteen-cells"), cell_free),
            ("400 drops on 2 threads", "on 1 thread", drops(400, threads=2), drops(400)),
            ("400 drops", "two such runs at once", drops(400), lambda: twice_at_once(drops(400))),
            ("`local-mmse` on 2 threads", "on 1 thread",
             self.ours(local, threads=2), self.ours(local)),
            ("100 drops", "1,000 drops", drops(100), drops(1000)),
            ("60 antennas", "600 antennas", usual, self.ours(DEFAULTS, "arrays.antennas=600")),
            ("7 cells", "70 cells", usual, self.ours(DEFAULTS, "network.cells=70")),
            ("40 users on 100 arrays", "400 users", cell_free, crowded),
        ]:
            small, large = self.in_turn(*cases)
            line(start, end, f"{small.seconds:.2f} → {large.seconds:.2f} s",
                 f"{large.seconds / small.seconds:.2f}",
                 f"{small.megabytes:.0f} → {large.megabytes:.0f} MB",
                 f"{large.megabytes / small.megabytes:.2f}")


def main() -> None:
    parts = ["workloads", "policies", "targets", "growth"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default="daamimo", help="the installed tool (default: daamimo)")
    parser.add_argument("--native", help="the native file (default: the tool, in its place)")
    parser.add_argument("--workloads", nargs="+", choices=CLOSED_FORM + SAMPLED,
                        default=CLOSED_FORM + SAMPLED)
    parser.add_argument("--only", choices=parts, help="one of the tables")
    parser.add_argument("--repeats", type=int, default=5, help="runs for each median (default: 5)")
    parser.add_argument("--cap", type=int, default=240, metavar="SECONDS",
                        help="stop the baseline after this long (default: 240)")
    arguments = parser.parse_args()
    native = arguments.native or arguments.tool
    benchmark = Benchmark(arguments.tool, native, arguments.workloads,
                          arguments.repeats, arguments.cap)
    for part in [arguments.only] if arguments.only else parts:
        getattr(benchmark, part)()


if __name__ == "__main__":
    main()
