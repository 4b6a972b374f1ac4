"""Saves two problems as NumPy, SciPy and Octave do, and their max-min SINRs by ECOS."""
import subprocess
import sys
from pathlib import Path

import numpy as np
import scipy.io

sys.path.insert(0, str(Path(__file__).parents[2]))
from solve_check import ecos_max_min, random_problem  # noqa: E402

random = np.random.default_rng(1)
problems = [random_problem(random, 3, 2, "per-array and total") for _ in range(2)]
shared = {name: problems[0][name] for name in ("user", "share", "limit", "noise")}
problems = [problem | shared for problem in problems]
stacked = {name: np.stack([problem[name] for problem in problems]) for name in ("mean", "variance")}
last = {name: np.moveaxis(array, 0, -1) for name, array in stacked.items()}

np.savez("stacked.npz", **stacked, **shared, note="ignored")
by_columns = {name: np.asfortranarray(array) for name, array in stacked.items()}
np.savez_compressed("stacked-compressed.npz", **by_columns, **shared)
scipy.io.savemat("stacked-scipy.mat", last | shared, oned_as="column")
subprocess.run(["octave", "-q", "--eval", """
    load stacked-scipy.mat; settings.name = 'ignored'; save -v7 stacked-octave.mat;
    mean = sparse(mean(:, :, 1)); variance = variance(:, :, 1);
    share = sparse(share > 0); user = int32(user');
    save -v6 sparse-octave.mat"""], check=True)
np.savetxt("expected.txt", [ecos_max_min(problem)[0] for problem in problems], "%.9g")
