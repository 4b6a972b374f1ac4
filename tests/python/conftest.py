"""These tests run on the installed wheel, with its own executable."""
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test has a folder of its own, and must leave no temporary file."""
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield tmp_path
    assert not list(temporary.glob("daamimo*"))


@pytest.fixture
def command():
    def run(*arguments, **options):
        program = Path(sys.executable).parent / "daamimo"
        return subprocess.run([program, *map(str, arguments)], check=True, text=True,
                              stdout=subprocess.PIPE, **options).stdout
    return run


@pytest.fixture
def small():
    """With clusters, shared pilots and a limit for each array."""
    return {
        "network": {"layout": "square", "cells": 1, "cell_side_m": 400},
        "arrays": {"placement": "random", "per_cell": 5, "antennas": 4},
        "users": {"placement": "random", "per_cell": 6},
        "pilots.length": 3,
        "clusters.rule": "per-pilot",
        "radio.array_power_dbm": 23,
        "power.policies": ["max-min"],
        "drops": 4,
    }
