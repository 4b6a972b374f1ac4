"""The SE and the power limits, in NumPy, PyTorch or JAX, whichever the powers are in."""
import math
import re
import sys
from collections.abc import Mapping
from typing import Any, TypeVar, cast

import numpy as np

from ._inputs import to_numpy
from ._tool import InputError, warn

Array = TypeVar("Array")

# Any other scheme has one beam for each user, which only `share` can spread over its arrays.
LOCAL_SCHEME = re.compile(r"^  scheme: (mr|zf|rzf|lp-mmse|s-mmse|l-mmse)$", re.MULTILINE)
OTHER_BOUND = re.compile(r"^  se_bound: (?!hardening)(\w+)$", re.MULTILINE)
COEFFICIENTS = ("mean", "variance", "share", "is_coherent")


def spectral_efficiency(data: Mapping[str, Any], power_w: Array, drops: Any = None) -> Array:
    """Each user's SE under the hardening bound, as [drop, user], and as the policy `given` has it.

    `data` comes from `arrays`, with the groups network and coefficients, and `drops` indexes a
    minibatch of it. `power_w` is [drop, array, user]. Power off the links counts for nothing, and
    the limits are not applied. The gradient at a power of 0 is 0.
    """
    batch = Batch(data, power_w, drops)
    xp, power = batch.xp, batch.power

    if bound := OTHER_BOUND.search(str(data.get("scenario", ""))):
        warn(f"This is the hardening bound, but the data's SEs are under the bound {bound[1]}. "
             "To compare with those, run the powers as the policy given.")

    # The inner `where` keeps the root's infinite slope at 0 out of the gradient.
    is_sent = power != 0
    power = xp.where(is_sent, power, 0)
    mean = batch.by_drop("mean")
    if mean.shape[-2] == 1:
        power = power.sum(-2)[..., None, :]
        is_sent = power != 0
    amplitude = xp.where(is_sent, xp.sqrt(xp.where(is_sent, power, 1)), 0)

    # Scaled to a noise power of 1 while they are doubles, since their squares underflow as singles.
    noise_w = float(batch.shared("noise_w"))
    parts = [mean.real, mean.imag] if np.iscomplexobj(mean) else [mean]
    gains = [batch.like(part / math.sqrt(noise_w)) * amplitude[..., None, :, :] for part in parts]
    variance = batch.like(batch.by_drop("variance") / noise_w)

    # By receiver and sender. The signal is masked out, since subtracting it would lose digits.
    is_coherent = batch.shared("is_coherent")
    received: Any = sum(gain.sum(-2) ** 2 if is_coherent else (gain ** 2).sum(-2) for gain in gains)
    own = batch.like(np.eye(mean.shape[-1]))
    scattered = (variance * power[..., None, :, :]).sum(-1).sum(-1)
    sinr = (received * own).sum(-1) / ((received * (1 - own)).sum(-1) + scattered + 1)
    return cast(Array, xp.log1p(sinr) * (float(batch.shared("pre_log")) / math.log(2)))


def within_limits(data: Mapping[str, Any], power_w: Array, drops: Any = None) -> Array:
    """The powers with 0 off the links, scaled down under each limit that they exceed.

    A beam that spans a cluster is spread over its arrays by `share`, and scaled by the highest
    load among its limits. The arguments are those of `spectral_efficiency`.
    """
    batch = Batch(data, power_w, drops)
    xp, power = batch.xp, batch.power
    if "share" not in data and LOCAL_SCHEME.search(str(batch.shared("scenario"))):
        return cast(Array, power / batch.overloads(power))

    share = batch.like(batch.by_drop("share"))
    power = share * power.sum(-2)[..., None, :]
    highest = xp.amax(xp.where(share > 0, batch.overloads(power), 1), -2)
    return cast(Array, power / highest[..., None, :])


class Batch:
    """Some drops of the data, beside their powers on the links."""

    def __init__(self, data: Mapping[str, Any], power_w: Any, drops: Any) -> None:
        if not isinstance(data, Mapping):
            raise InputError("data must be what daamimo.arrays or np.load returns.")
        self.data = data
        self.drops = slice(None) if drops is None else drops
        if not isinstance(self.drops, slice):
            self.drops = to_numpy(drops)

        # PyTorch and NumPy 1 lack the array API's way to ask, but have its names.
        torch = sys.modules.get("torch")
        self.xp: Any = np
        self.placement = {}
        if torch is not None and isinstance(power_w, torch.Tensor):
            self.xp, self.placement = torch, {"device": power_w.device}
        elif hasattr(power_w, "__array_namespace__"):
            self.xp = power_w.__array_namespace__()
        else:
            power_w = np.asarray(power_w)

        # The factor turns whole numbers into floats.
        power_w = power_w * 1.0
        self.dtype = power_w.dtype
        self.power = self._on_links(power_w)

    def shared(self, name: str) -> Any:
        if name not in self.data:
            group = "coefficients" if name in COEFFICIENTS else "network"
            raise InputError(f"data has no {name!r}. Add {group!r} to the variables.")
        return to_numpy(self.data[name])

    def by_drop(self, name: str) -> Any:
        return self.shared(name)[self.drops]

    def like(self, values: Any) -> Any:
        return self.xp.asarray(values, dtype=self.dtype, **self.placement)

    def overloads(self, power: Any) -> Any:
        """The load of each array's limit, or 1 if that is more, as [drop, array, 1]."""
        limit_w, limit_of = self.shared("limit_w"), self.shared("limit_of_array") - 1
        members = limit_of[:, None] == np.arange(len(limit_w))
        loads = power.sum(-1) @ self.like(members / np.where(limit_w > 0, limit_w, np.inf))
        return self.xp.clip(loads @ self.like(members.T), 1, None)[..., None]

    def _on_links(self, power: Any) -> Any:
        serves = self.by_drop("serves")
        if tuple(power.shape) not in (serves.shape, serves.shape[-2:]):
            raise InputError(f"power_w has the shape {tuple(power.shape)}, but the data's [drop, "
                             f"array, user] is {serves.shape}. A minibatch needs its drops.")
        if "complex" in str(power.dtype):
            raise InputError("power_w is complex, but a power is real.")
        power = self.xp.where(self.like(serves) > 0, power, 0)

        # A traced array has no values to test, so there a negative power gives NaN.
        if self.xp is np and not (power >= 0).all():
            raise InputError("power_w is negative or NaN on a link. A power is in watts, from 0.")
        return self.xp.where(power < 0, math.nan, power)
