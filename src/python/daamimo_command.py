"""The command daamimo. It stands outside the package, so that it starts without NumPy."""
import os
import signal
import subprocess
import sys


def executable() -> str:
    """The one that the wheel carries."""
    name = "daamimo.exe" if sys.platform == "win32" else "daamimo"
    return os.path.join(os.path.dirname(os.path.abspath(__file__)), "daamimo", "bin", name)


def main() -> None:
    arguments = [executable(), *sys.argv[1:]]
    if sys.platform == "win32":
        # Windows cannot replace a process. Ctrl-C reaches the child, which decides.
        signal.signal(signal.SIGINT, lambda number, frame: None)
        sys.exit(subprocess.call(arguments))

    # Python ignores this signal, and the executable would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(arguments[0], arguments)
