#!/usr/bin/python3
"""Times daamimo beside the baseline and the peers, and checks that they agree.

docs/performance.md gives the method. Needs GNU time, and the packages that baseline/run.py names.
The peers need NumPy 2, SciPy and PyYAML.
"""
import argparse
import math
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import peer_table
from timing import DEFAULTS, TESTS, Case, Run, Timer, line, measure, median, table

CLOSED_FORM = ("paper-sweep", "large-arrays", "nineteen-cells", "cell-free",
               "rician-arrays", "panels", "fixed-phases", "non-coherent")
SAMPLED = ("local-mmse", "joint-mmse", "multicell-mmse", "estimated-gain",
           "book-cells", "optimal-local", "optimal-joint")
WORKLOADS = CLOSED_FORM + SAMPLED


def twice_at_once(case: Case) -> Run:
    """How much two processes slow each other bounds what two threads can gain on this machine."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: case(), range(2)), key=lambda run: run.seconds)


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


@dataclass(frozen=True)
class Benchmark(Timer):
    tool: str
    cap_s: int
    peer_python: str

    def baseline(self, scenario: str) -> Run:
        return measure(["timeout", str(self.cap_s), sys.executable, str(TESTS / "baseline/run.py"),
                        str(TESTS / scenario / "scenario.yaml"), "--level", "users"],
                       self.numpy_environment())

    def workloads(self) -> None:
        table("workload", "baseline", "native executable", "ratio", "installed tool", "ratio",
              "memory: baseline, native", "results differ by")
        for name in (name for name in self.names if name in WORKLOADS):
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

    def peers(self) -> None:
        peer_table.Peers(self, self.peer_python).report()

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
        case = self.ours(DEFAULTS, "power.policies=max-min")
        ours = statistics.median(case().stage_seconds("max-min") for _ in range(self.repeats))
        line("`max-min`", f"{ours:.3f} s", f"{theirs:.1f} s", f"{theirs / ours:.0f}×")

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
    parts = ["workloads", "policies", "targets", "growth", "peers"]
    names = [*WORKLOADS, "defaults"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", default="daamimo", help="the installed tool (default: daamimo)")
    parser.add_argument("--native", help="the native file (default: the tool, in its place)")
    parser.add_argument("--workloads", nargs="+", choices=names, default=names,
                        help="rows of the tables workloads and peers; only peers has defaults")
    parser.add_argument("--only", choices=parts, help="one of the tables")
    parser.add_argument("--repeats", type=int, default=5, help="runs for each median (default: 5)")
    parser.add_argument("--cap", type=int, default=240, metavar="SECONDS",
                        help="stop the baseline after this long (default: 240)")
    parser.add_argument("--peer-python", default=sys.executable, metavar="PYTHON",
                        help="a Python with NumPy 2, for the peers (default: this one)")
    parser.add_argument("--keep-blas-settings", action="store_true",
                        help="leave OPENBLAS_CORETYPE and OPENBLAS_L2_SIZE as they are, "
                             "where only the results matter")
    arguments = parser.parse_args()
    if arguments.only:
        parts = [arguments.only]
    if "peers" in parts and (complaint := peer_table.complaint_about(arguments.peer_python)):
        if arguments.only:
            sys.exit(complaint)
        print(f"{complaint} Their table is left out.", file=sys.stderr)
        parts.remove("peers")
    benchmark = Benchmark(
        native=arguments.native or arguments.tool, names=arguments.workloads,
        repeats=arguments.repeats, keep_blas_settings=arguments.keep_blas_settings,
        tool=arguments.tool, cap_s=arguments.cap, peer_python=arguments.peer_python)
    for part in parts:
        getattr(benchmark, part)()


if __name__ == "__main__":
    main()
