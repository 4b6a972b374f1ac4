"""Power control in massive MIMO networks with distributed antenna arrays.

    study = daamimo.example("learning") | {"drops": 5000}
    rows = daamimo.run(study, sweep={"arrays.antennas": [2, 4, 8]})
    data = daamimo.arrays(study, variables=["network", "results", "coefficients"])
    se = daamimo.spectral_efficiency(data, daamimo.within_limits(data, my_power_w))

The simulator is an executable that this package carries, and each call starts it once.
"""
from ._calls import Solution, arrays, example, run, solve
from ._rates import spectral_efficiency, within_limits
from ._tool import InputError, Warning, __version__

__all__ = [
    "InputError", "Solution", "Warning", "__version__",
    "arrays", "example", "run", "solve", "spectral_efficiency", "within_limits",
]
