"""The table `peers` of benchmark.py: the native file beside the NumPy programs in peers/."""
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from timing import DEFAULTS, TESTS, Case, Run, Timer, line, measure, table

# Both sides prove a gap of 1e-6, and the peers round what they print.
MAX_MIN_TOLERANCE = 2e-6
CLOSED_FORM_TOLERANCE = 1e-7
# The draws differ. The sum averages its users' errors, and the least SE has one user's.
SAMPLED_SUM_TOLERANCE = 5e-3
SAMPLED_LEAST_STDERRS = 6
# Two local searches may end at different maxima.
SUM_SE_SHORTFALL = 1e-3

# Takes our run and the peer's. Says how far their results differ, or exits if that is too far.
Comparison = Callable[[Run, Run], str]


def complaint_about(python: str) -> str:
    """Why this Python cannot run the peers, or nothing if it can."""
    probe = "import numpy, scipy, yaml; print(numpy.__version__)"
    try:
        process = subprocess.run([python, "-c", probe], capture_output=True, text=True)
    except OSError as error:
        found = f"cannot be run ({error.strerror})"
    else:
        version = process.stdout.strip()
        if process.returncode == 0 and int(version.split(".")[0]) >= 2:
            return ""
        found = f"has NumPy {version}" if process.returncode == 0 else "lacks one of them"
    return (f"The peers need NumPy 2, SciPy and PyYAML, but {python} {found}. "
            "Name a Python that has them with --peer-python.")


def printed(run: Run, pattern: str) -> list[float]:
    """The numbers that a peer printed, wherever its output has the pattern's #."""
    found = re.findall(pattern.replace("#", r"(nan|inf|-?[\d.]+(?:e[-+]\d+)?)"), run.output)
    if not found:
        sys.exit(f"The peer did not print '{pattern}':\n{run.output}")
    return [float(number) for number in found]


def within(tolerance: float, what: str, ours: float, theirs: float) -> float:
    error = abs(ours / theirs - 1)
    if not error <= tolerance:
        sys.exit(f"The results differ: {what} is {ours}, and the peer's is {theirs}.")
    return error


def sweep_difference(ours: Run, theirs: Run) -> str:
    errors = []
    for policy, pattern, tolerance in [("equal", "equal #,", CLOSED_FORM_TOLERANCE),
                                       ("max-min", ", max-min #", MAX_MIN_TOLERANCE)]:
        sums = [float(row["sum_se"]) for row in ours.rows() if row["policy"] == policy]
        errors += [within(tolerance, f"the sum SE under {policy}", *pair)
                   for pair in zip(sums, printed(theirs, pattern), strict=True)]
    return f"{max(errors):.0e}"


def sampled_difference(ours: Run, theirs: Run) -> str:
    [row] = ours.rows()
    least, total = float(row["min_se"]), float(row["sum_se"])
    within(SAMPLED_LEAST_STDERRS * float(row["se_stderr"]) / least, "the least SE",
           least, *printed(theirs, "min #"))
    error = within(SAMPLED_SUM_TOLERANCE, "the sum SE", total, *printed(theirs, "sum SE #"))
    return f"{error:.0e}"


def max_min_difference(ours: Run, theirs: Run) -> str:
    least = min(float(row["sinr"]) for row in ours.rows())
    error = within(MAX_MIN_TOLERANCE, "the max-min SINR", least, *printed(theirs, "SINR #"))
    return f"{error:.0e}"


def sum_se_difference(ours: Run, theirs: Run) -> str:
    """Signed, and positive where ours is the better."""
    own = sum(math.log2(1 + float(row["sinr"])) for row in ours.rows())
    [other] = printed(theirs, "^# in")
    lead = own / other - 1
    if not lead >= -SUM_SE_SHORTFALL:
        sys.exit(f"sum-se reaches {own}, and the peer reaches {other}.")
    return f"{lead:+.0e}"


def timed_by(seconds: Callable[[Run], float], case: Case) -> Case:
    """The case, with a time that it prints in place of its process's."""
    def timed() -> Run:
        run = case()
        return replace(run, seconds=seconds(run))
    return timed


PROCESSES: dict[str, tuple[str, Comparison]] = {
    "paper-sweep": ("paper_sweep.py", sweep_difference),
    "local-mmse": ("sample_small.py", sampled_difference),
    "multicell-mmse": ("sample_blas.py", sampled_difference),
    "book-cells": ("sample_blas.py", sampled_difference)}
# The pattern finds the peer's own time.
POLICIES: dict[str, tuple[str, str, Comparison]] = {
    "max-min": ("maxmin_duality.py", "steps, # s", max_min_difference),
    "sum-se": ("sum_se.py", "in # s", sum_se_difference)}
PROBLEMS = {"defaults": DEFAULTS, "nineteen-cells": "workloads/nineteen-cells",
            "cell-free": "workloads/cell-free"}


@dataclass(frozen=True)
class Peers:
    timer: Timer
    python: str

    def report(self) -> None:
        if not any(name in PROCESSES or name in PROBLEMS for name in self.timer.names):
            print(f"The peers run only {', '.join([*PROCESSES, *PROBLEMS])}.", file=sys.stderr)
            return
        table("work", "peer", "native executable", "ratio", "results differ by")
        for name in PROCESSES:
            if name in self.timer.names:
                self.whole_process(name)
        for policy in POLICIES:
            for name in PROBLEMS:
                if name in self.timer.names:
                    self.policy_alone(policy, name)

    def whole_process(self, name: str) -> None:
        script, compare = PROCESSES[name]
        scenario = f"workloads/{name}"
        self.row(f"`{name}`", self.timer.ours(scenario, level="drops"),
                 self.peer(script, TESTS / scenario / "scenario.yaml"), compare)

    def policy_alone(self, policy: str, name: str) -> None:
        script, own_time, compare = POLICIES[policy]
        with tempfile.TemporaryDirectory() as folder:
            drop = Path(folder) / "drop"
            measure([self.timer.native, "export", str(TESTS / PROBLEMS[name] / "scenario.yaml"),
                     "--to", str(drop)])
            ours = self.timer.ours(PROBLEMS[name], f"power.policies={policy}")
            theirs = self.peer(script, drop / "problem.npz")
            self.row(f"`{policy}` alone, on `{name}`",
                     timed_by(lambda run: run.stage_seconds(policy), ours),
                     timed_by(lambda run: printed(run, own_time)[0], theirs), compare)

    def peer(self, script: str, source: Path) -> Case:
        return lambda: measure([self.python, str(TESTS / "peers" / script), str(source)],
                               self.timer.numpy_environment())

    def row(self, work: str, own: Case, peer: Case, compare: Comparison) -> None:
        ours, theirs = self.timer.in_turn(own, peer)
        line(work, f"{theirs.seconds:.4f} s", f"{ours.seconds:.4f} s",
             f"{theirs.seconds / ours.seconds:.2f}×", compare(ours, theirs))
