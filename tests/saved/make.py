#!/usr/bin/python3
"""Saves one network's gains as SciPy, NumPy, pandas and Octave do, for the tests to read.

A file is named UNIT.HOW.ENDING. Those in refused/ cannot be read as gains. Those in arrays/ hold
variables of every kind, and those in axes/ one network with its axes in every order. Needs those
four programs.
"""
import itertools
import os
import pickle
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import savemat
from scipy.sparse import csc_matrix

DB = np.array([[-90.5, -101.25, -np.inf, -110], [-105, -95.75, -99, -120.5],
               [-112.25, -np.inf, -93, -97.5]])
UNITS = {"db": DB, "loss-db": -DB, "linear": 10 ** (DB / 10), "db-over-noise": DB + 94,
         "linear-over-noise": 10 ** ((DB + 94) / 10)}
OCTAVE = """
load('{unit}.savemat.mat'); drops = cat(3, beta, beta(:, end:-1:1));
save('-v7', '{unit}.octave-v7.mat', 'beta'); save('-v6', '{unit}.octave-v6.mat', 'beta');
save('-v7', '{unit}.octave-drops.mat', 'drops');
save('-ascii', '-double', '{unit}.octave-ascii.txt', 'beta');
csvwrite('{unit}.octave-csvwrite.csv', beta); save('-text', '{unit}.octave-text.mat', 'beta');
"""
OCTAVE_REFUSED = """
beta = -100 * rand(3, 4); other = beta;
save('-v4', 'refused/level-4.mat', 'beta'); save('-hdf5', 'refused/hdf5.mat', 'beta');
save('-binary', 'refused/octave-binary.mat', 'beta');
save('-text', 'refused/octave-text.mat', 'beta', 'other');
beta = {beta, beta}; K = [10 20 30]; save('-v7', 'refused/cell.mat', 'beta', 'K');
"""
OCTAVE_ARRAYS = """
whole = [1 0 -3; 0 5 6]; double_real = whole / 4;
double_complex = double_real + 1i * [0 2 0; 0 -1 7];
single_real = single(double_real); single_complex = single(double_complex);
int8_real = int8(whole); int64_real = int64(whole); logical_full = whole > 0;
sparse_real = sparse(double_real); sparse_complex = sparse(double_complex);
sparse_logical = sparse(logical_full); sparse_zero = sparse(2, 3);
cube = permute(reshape(0:23, 4, 3, 2), [3 2 1]) * (1 - 2i); scalar = 2.5; vector = [3 1 2];
empty = zeros(0, 3); text = 'note'; record.a = 1; objects = {1, 'a'}; clear whole;
save('-v6', 'arrays/octave-v6.mat'); save('-v7', 'arrays/octave-v7.mat');
"""


def octave(script):
    subprocess.run(["octave", "--no-gui", "--quiet", "--eval",
                    f"save_header_format_string('# Octave'); {script}"], check=True)


def save(unit, beta):
    drops = np.stack([beta, beta[:, ::-1]])
    np.save(f"{unit}.save.npy", beta)
    np.save(f"{unit}.drops.npy", drops)
    np.savetxt(f"{unit}.savetxt.txt", beta)
    savemat(f"{unit}.savemat.mat", {"beta": beta})
    savemat(f"{unit}.savemat-drops.mat", {"L": 3, "note": "text", "beta": drops.transpose(1, 2, 0)},
            do_compression=True)
    table = pd.DataFrame(beta)
    table.to_csv(f"{unit}.pandas.csv")
    table.to_csv(f"{unit}.pandas-no-index.csv", index=False)
    table.index, table.columns = pd.RangeIndex(1, 4, name="array"), pd.RangeIndex(1, 5, name="user")
    table.stack().rename("gain").to_csv(f"{unit}.pandas-long.csv")
    octave(OCTAVE.format(unit=unit))


def save_rarer_forms():
    np.save("db.fortran-drops.npy", np.asfortranarray(np.stack([DB, DB[:, ::-1]])))
    np.save("db.big-endian-single.npy", DB.astype(">f4"))
    np.save("db.half.npy", DB.astype("f2"))
    savemat("db.single.mat", {"beta": DB.astype("f4")})
    np.savetxt("db.savetxt-header.csv", DB, fmt="%.2f", delimiter=", ", header="gains in dB")
    table = pd.DataFrame(DB, ["AP 1", "AP 2", "AP 3"], ["UE 1", "UE 2", "UE 3", "UE 4"])
    table.to_csv("db.pandas-named.csv")
    table.to_csv("db.pandas-european.csv", sep=";", decimal=",")
    pd.DataFrame(DB).to_csv("db.pandas-no-header.csv", header=False)
    pd.DataFrame(DB, pd.Index([1, 2, 3], name="array"), [1, 2, 3, 4]).to_csv("db.pandas-pivot.csv")


def save_refused():
    np.save("refused/complex.npy", np.ones((3, 4), complex))
    np.save("refused/objects.npy", np.array([{"beta": 1}]))
    np.save("refused/vector.npy", DB[0])
    np.save("refused/nan.npy", np.stack([DB, np.where(DB == -99, np.nan, DB)]))
    np.savez("refused/archive.npz", beta=DB)
    Path("refused/pickle.npy").write_bytes(pickle.dumps([1.0]))
    savemat("refused/complex.mat", {"H": np.ones((3, 4), complex)})
    savemat("refused/sparse.mat", {"beta": csc_matrix(UNITS["linear"])})
    savemat("refused/struct.mat", {"data": {"beta": DB}})
    savemat("refused/several.mat", {"beta": DB, "whole": np.full((3, 4), -100, "i2"), "K": 4})
    octave(OCTAVE_REFUSED)


def save_arrays():
    whole = np.array([[1, 0, -3], [0, 5, 6]])
    real = whole / 4
    full = real + 1j * np.array([[0, 2, 0], [0, -1, 7]])
    arrays = {
        "double_real": real, "double_complex": full, "single_real": real.astype("f4"),
        "single_complex": full.astype("c8"), "int8_real": whole.astype("i1"), "int64_real": whole,
        "logical_full": whole > 0, "cube": np.arange(24).reshape(2, 3, 4) * (1 - 2j), "scalar": 2.5,
        "vector": [3, 1, 2], "empty": np.zeros((0, 3)), "text": "note",
        "record": np.zeros(1, [("a", "f8")]), "objects": np.array([1, "a"], object)}
    sparse = {"sparse_real": csc_matrix(real), "sparse_complex": csc_matrix(full),
              "sparse_logical": csc_matrix(whole > 0), "sparse_zero": csc_matrix((2, 3))}
    savemat("arrays/savemat.mat", arrays | sparse)
    savemat("arrays/savemat-compressed.mat", arrays | sparse, do_compression=True)
    np.savez("arrays/savez.npz", **arrays)
    np.savez_compressed("arrays/savez-compressed.npz", **arrays)
    np.save("arrays/cube.npy", arrays["cube"])

    # Column-major and big-endian, with the zip64 directory that archives over 2 GB get.
    swapped = {name: np.array(value, np.asarray(value).dtype.newbyteorder(">"), order="F")
               for name, value in arrays.items()}
    zipfile.ZIP64_LIMIT = 0
    np.savez("arrays/savez-fortran-big-endian-zip64.npz", **swapped)
    octave(OCTAVE_ARRAYS)


def save_axes() -> None:
    """A variable's name lists its axes, as in drop_array_user. Drop 2 reverses the users."""
    names, cube = ["drop", "array", "user"], np.stack([DB, DB[:, ::-1]])
    orders = {"_".join(names[axis] for axis in order): cube.transpose(order)
              for order in itertools.permutations(range(3))}
    np.savez("axes/savez.npz", **{name: values.copy("C") for name, values in orders.items()})
    np.savez_compressed("axes/savez-fortran.npz",
                        **{name: values.copy("F") for name, values in orders.items()})
    savemat("axes/savemat.mat", orders)
    octave("""
        load('db.savemat.mat'); cube = cat(3, beta, beta(:, end:-1:1));
        names = {'array', 'user', 'drop'};
        for order = perms(1:3)', saved.(strjoin(names(order), '_')) = permute(cube, order); end
        save('-v7', 'axes/octave.mat', '-struct', 'saved');""")


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    Path("refused").mkdir(exist_ok=True)
    Path("arrays").mkdir(exist_ok=True)
    Path("axes").mkdir(exist_ok=True)
    for name, values in UNITS.items():
        save(name, values)
    save_rarer_forms()
    save_refused()
    save_arrays()
    save_axes()
