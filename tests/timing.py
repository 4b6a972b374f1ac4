"""What the tables of benchmark.py share: timed processes, their medians, and Markdown rows."""
import csv
import io
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

TESTS = Path(__file__).resolve().parent
DEFAULTS = "reference/defaults"
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
# Some machines set these to work round faults of old OpenBLAS builds. They slow a current one.
BLAS_SETTINGS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
TIMED_OUT = 124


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


def median(runs: list[Run]) -> Run:
    return Run(statistics.median(run.seconds for run in runs),
               statistics.median(run.megabytes for run in runs), runs[0].output, runs[0].messages)


def table(*columns: str) -> None:
    print()
    line(*columns)
    line(*["---"] * len(columns))


def line(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


@dataclass(frozen=True)
class Timer:
    native: str
    names: list[str]
    repeats: int
    keep_blas_settings: bool

    def ours(self, scenario: str, *settings: str, threads: int = 1, program: str = "",
             level: str = "users") -> Case:
        return lambda: measure([
            program or self.native, "run", str(TESTS / scenario / "scenario.yaml"),
            "--quiet", "--timings", "--level", level, "--threads", str(threads),
            *(f"--set={s}" for s in settings)])

    def numpy_environment(self) -> dict[str, str]:
        unset = () if self.keep_blas_settings else BLAS_SETTINGS
        return {name: os.environ[name] for name in os.environ if name not in unset} | ONE_THREAD

    def in_turn(self, *cases: Case) -> list[Run]:
        """Cases take turns, so that a slow minute of the machine slows them all."""
        rounds = [[case() for case in cases] for _ in range(self.repeats)]
        return [median(list(runs)) for runs in zip(*rounds)]
