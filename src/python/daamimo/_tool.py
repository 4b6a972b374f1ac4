"""Finds the executable, runs it, and turns its messages into errors, warnings and progress."""
import functools
import os
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable

import daamimo_command

__version__ = "1.2.0"

BAD_INPUT, ENVIRONMENT_FAILED, UNCERTIFIED, INTERRUPTED = 2, 1, 3, 130
REMARK = re.compile(r"The checkpoint has .*|Wrote .*|.* will take [\d.]+ GB\.")
PROGRESS = re.compile(r"\d+%  \d+/\d+ ")


class InputError(ValueError):
    """The scenario, a file or an array is not valid. The message names the place and the cause."""

    __module__ = "daamimo"


class Warning(UserWarning):
    """Input that is probably not what was meant, or a result that is not certified."""

    __module__ = "daamimo"


def call(arguments: list[str], reword: Callable[[str], str], stdin: str = "") -> bytes:
    """The standard output of one command. `reword` puts a message in the caller's terms."""
    # Files and not pipes, so that reading the messages cannot block the child.
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(stdin.encode())
        given.seek(0)
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        environment = {**os.environ, "DAAMIMO_PROGRESS_SECONDS": "0.5"} if is_watched else None
        with subprocess.Popen(
            [executable(), *arguments], stdin=given, stdout=output, stderr=subprocess.PIPE,
            env=environment, encoding="utf-8", errors="replace",
        ) as child:
            try:
                messages = [reword(line) for line in show_progress(child.stderr or [], is_watched)]
            except BaseException:
                child.terminate()
                child.wait()
                raise

        report(child.returncode, messages)
        output.seek(0)
        return output.read()


def executable() -> str:
    if other := os.environ.get("DAAMIMO_EXECUTABLE"):
        require_same_version(other)
        return other
    if not os.path.exists(own := daamimo_command.executable()):
        raise FileNotFoundError(f"{own} is missing. Install the package with pip, "
                                "or name an executable in DAAMIMO_EXECUTABLE.")
    return own


@functools.cache
def require_same_version(path: str) -> None:
    version = subprocess.run([path, "--version"], capture_output=True, text=True).stdout.strip()
    if version != __version__:
        raise RuntimeError(f"DAAMIMO_EXECUTABLE names {path}, whose version is {version!r}, "
                           f"but this package needs {__version__}.")


def show_progress(lines: Iterable[str], in_place: bool) -> list[str]:
    """Passes the lines of progress on as they come, and returns the others."""
    others, width = [], 0
    try:
        for line in (line.rstrip("\n") for line in lines):
            if not PROGRESS.match(line):
                others.append(line)
            elif in_place:
                width = max(width, len(line))
                print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
            else:
                print(line, file=sys.stderr, flush=True)
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
    return others


def report(exit_code: int, messages: list[str]) -> None:
    text = "\n".join(messages)
    if exit_code == BAD_INPUT:
        raise InputError(text)
    if exit_code == ENVIRONMENT_FAILED:
        raise OSError(text)
    if exit_code == INTERRUPTED:
        raise KeyboardInterrupt(text)
    if exit_code not in (0, UNCERTIFIED):
        raise RuntimeError(f"daamimo ended with the code {exit_code}. {text}".strip())

    for message in messages:
        if not REMARK.fullmatch(message):
            warn(message.replace(": warning: ", ": ", 1))


def warn(text: str) -> None:
    """Warns at the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, Warning, stacklevel=level)
