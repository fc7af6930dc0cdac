"""Churchill and Usagi's sum of powers, which the sources use to join regimes."""

import numpy as np

from .correlation import Array


def log_power_sum(first: Array, second: Array, power: float) -> Array:
    """The logarithm of (a^power + b^power)^(1/power), from those of a and b, so that no power overflows."""
    return np.logaddexp(power * first, power * second) / power
