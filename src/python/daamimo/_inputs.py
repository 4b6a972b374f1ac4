"""Writes Python's values as the executable reads them. It alone knows the rules about keys."""
import json
import os
import re
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._tool import InputError, warn

Scenario = str | os.PathLike[str] | Mapping[str, Any]

# The executable's own mark. It then takes the default axes as stated, and guesses nothing.
MARK = b"written by daamimo, with 1 variables"


@dataclass(frozen=True)
class File:
    """A file of an example, held in memory so that the example works in any folder."""

    name: str
    contents: bytes = field(repr=False)


def dotted(scenario: Mapping[str, Any]) -> dict[str, Any]:
    """With sections dissolved. A later entry wins."""
    keys: dict[str, Any] = {}
    for name, value in scenario.items():
        if not isinstance(name, str):
            raise InputError(f"{name!r} is no key. Join keys that move in step with commas.")
        if isinstance(value, Mapping) and name != "sweep" and "." not in name:
            section = {f"{name}.{key}": own for key, own in value.items()}

            # `|` leaves a key where it first stood, so a dotted one may have been given last.
            for key in sorted(section.keys() & keys.keys()):
                warn(f"{key} is given twice, and its value under {name!r} is used. "
                     "To replace a dotted key, write it with the dot.")
            keys |= section
        else:
            keys[name] = value
    return keys


def to_numpy(array: Any) -> NDArray[Any]:
    """Also of a PyTorch tensor that has a gradient, or lies on a GPU."""
    if hasattr(array, "detach"):
        array = (array.float() if "bfloat" in str(array.dtype) else array).detach().cpu()
    return np.asarray(array)


def takes_file(key: str) -> bool:
    return key.endswith((".file", "_file"))


def is_table(key: str, frame: pd.DataFrame) -> bool:
    """Whether it lists sites or pairs. Any other frame is a matrix, whose labels are no data."""
    return key in ("arrays.file", "users.file") or "user" in frame.columns.astype(str).str.lower()


def as_option(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(as_option, value))}]"
    return value if isinstance(value, str) else json.dumps(value)


class Inputs:
    """One call's arguments, standard input and temporary files."""

    def __init__(self) -> None:
        self.arguments: list[str] = []
        self.stdin = ""
        self.positions: dict[str, int] = {}
        self._names: dict[str, str] = {}
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def __enter__(self) -> "Inputs":
        return self

    def __exit__(self, *error: object) -> None:
        if self._folder is not None:
            self._folder.cleanup()

    def path(self, shown_as: str, ending: str = "") -> str:
        """A new temporary path, which messages call by another name."""
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="daamimo-")
        name = f"daamimo-{len(self._names) + 1}-array{ending}"
        self._names[name] = shown_as
        return os.path.join(self._folder.name, name)

    def reword(self, message: str) -> str:
        """With keys in place of temporary files and of the lines of standard input."""
        if self._folder is not None:
            message = message.replace(self._folder.name + os.sep, "")
        for name, shown_as in self._names.items():
            message = message.replace(name, shown_as)
        if message.split(":")[0] in self._names.values():
            message = re.sub("this is a workbook .*", "give a DataFrame, not an array.", message)
        message = re.sub(r"^<stdin>(:\d+)*", "scenario", message)
        message = re.sub(r"^--set:", "overrides:", message)
        return re.sub(r"^--(sweep|level|threads|variables|policy|target-sinr):", r"\1:", message)

    def add_scenario(self, scenario: Scenario, overrides: Mapping[str, Any] | None) -> None:
        overridden = dotted(overrides or {})
        if isinstance(scenario, Mapping):
            keys = dotted(scenario) or {"drops": 1}
            self._warn_if_swept(keys, overridden)
            entries = ((name, self._plain(name, value)) for name, value in keys.items())
            self.stdin = json.dumps(dict(entries), indent=1, ensure_ascii=False)
            self.arguments.append("-")
        else:
            path = os.fspath(scenario)
            self.arguments.append(os.path.join(".", path) if path.startswith("-") else path)

        for key, value in overridden.items():
            text = "" if value is None else as_option(self._plain(key, value))
            self.arguments.append(f"--set={key}={text}")

    def add_sweep(self, sweep: Mapping[str, Any]) -> None:
        for key, values in dotted(sweep).items():
            self.arguments.append(f"--sweep={key}={as_option(self._plain_axis(key, values))}")

    def add_options(self, **options: Any) -> None:
        for name, value in options.items():
            if value is not None:
                text = as_option(self._plain(name, value))
                self.arguments.append(f"--{name.replace('_', '-')}={text}")

    @staticmethod
    def _warn_if_swept(keys: dict[str, Any], overridden: dict[str, Any]) -> None:
        # A value after the sweep, as from example(...) | {...}, was meant to replace it.
        sweep = keys.get("sweep")
        if isinstance(sweep, Mapping) and "sweep" not in overridden:
            swept = {key.strip() for names in sweep for key in names.split(",")}
            later = list(keys)[list(keys).index("sweep"):]
            for key in sorted(swept.intersection(later) - overridden.keys()):
                warn(f"scenario: {key} is also swept, so its value has no effect. "
                     "Give it in overrides, which replace the sweep.")

    def _plain_axis(self, names: str, values: Any) -> Any:
        if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
            return self._plain(names, values)
        if takes_file(names) and getattr(values, "ndim", 0) > 1:
            raise InputError(f"{names}: to sweep arrays, give a list of them, one for each point.")
        keys = [key.strip() for key in names.split(",")]
        steps = []
        for position, step in enumerate(values):
            known = set(self._names)
            if len(keys) > 1 and isinstance(step, list | tuple) and len(step) == len(keys):
                steps.append([self._plain(key, value) for key, value in zip(keys, step)])
            else:
                steps.append(self._plain(names, step))
            self.positions |= dict.fromkeys(self._names.keys() - known, position)
        return steps

    def _plain(self, key: str, value: Any) -> Any:
        """As JSON can hold it, with a path in place of an array or a table."""
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if getattr(value, "shape", None) == () and not takes_file(key):
            value = to_numpy(value)[()]
        if isinstance(value, np.floating):
            # By way of its text, a single 0.1 stays 0.1.
            return float(str(value))
        if isinstance(value, np.generic):
            return value.item()
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, Mapping):
            plain = self._plain_axis if key == "sweep" else self._plain
            return {name: plain(name, own) for name, own in value.items()}
        if takes_file(key):
            return self._save(key, value)
        if hasattr(value, "__array__"):
            value = to_numpy(value)
        if isinstance(value, Iterable) and not isinstance(value, set | bytes):
            return [self._plain(key, item) for item in value]
        raise InputError(f"{key}: found a {type(value).__name__}, which is no value of a scenario.")

    def _save(self, key: str, value: Any) -> str:
        if isinstance(value, File):
            with open(path := self.path(key, os.path.splitext(value.name)[1]), "wb") as file:
                file.write(value.contents)
            return path
        if isinstance(value, pd.DataFrame) and is_table(key, value):
            value.to_csv(path := self.path(key, ".csv"), index=False, na_rep="NaN")
            return path
        with zipfile.ZipFile(path := self.path(key, ".npz"), "w") as archive:
            archive.comment = MARK

            # With no date, so that a checkpoint knows the same array again.
            with archive.open(zipfile.ZipInfo("array.npy"), "w", force_zip64=True) as member:
                np.save(member, numbers(key, value))
        return path


def numbers(name: str, value: Any) -> NDArray[Any]:
    try:
        array = to_numpy(value)
    except ValueError as error:
        raise InputError(f"{name}: this is not an array: {error}") from None
    if array.dtype.kind not in "biufc":
        raise InputError(f"{name}: this must be an array of numbers, but has {array.dtype}.")
    return array
