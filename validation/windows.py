"""Smooth weights from 0 to 1, with which one correlation gives way to another."""

import math

from tubefin.geometries.shape import Duct

from .conditions import Conditions
from .correlations import CORRELATIONS
from .correlations.olivier_tubes import fin_count_ratio
from .groups import geometry_groups


def ramp(value: float, start: float, end: float) -> float:
    """0 up to `start` and 1 from `end`, with no kink: a cubic in the logarithm. `end` may be the smaller."""
    share = min(max(math.log(max(value, 1e-300) / start) / math.log(end / start), 0.0), 1.0)
    return share**2 * (3 - 2 * share)


def window(value: float, low: float, high: float, margin: float) -> float:
    """1 from `low` to `high`, falling to 0 at a factor of `margin` beyond either."""
    return ramp(value, low / margin, low) * ramp(value, high * margin, high)


def olivier_fins(duct: Duct) -> float:
    """How far these are the fins that Olivier (2009) measured. Large exponents get narrow margins."""
    shape = geometry_groups(duct)
    if "helix_angle" not in shape or not (helix := window(shape["helix_angle"], 18, 27, 1.1)):
        return 0.0
    return (
        helix
        * window(fin_count_ratio(shape["pitch_ratio"], shape["helix_angle"]), 0.97, 1.03, 1.05)
        * window(shape["height_ratio"], 0.022, 0.0275, 1.15)
        * window(1 - shape["area_ratio"], 0.008, 0.014, 1.25)
    )


def olivier_rig(conditions: Conditions) -> float:
    """How far this is the flow that Olivier (2009) measured: warm water in a long tube with a cold wall."""
    duct = conditions.shape
    if conditions.wall != "temperature" or conditions.heating or not conditions.grashof or not duct.length:
        return 0.0
    highest_prandtl = 5.72 - 0.32 * ramp(conditions.reynolds, 2200, 3500)  # the turbulent runs were warmer
    return (
        window(conditions.reynolds, 940, 17_800, 2)
        * window(conditions.prandtl, 4.4, highest_prandtl, 1.15)
        * window(conditions.grashof, 1.4e5, 4.5e5, 2)
        * window(conditions.viscosity_ratio, 0.678, 0.85, 1.15)
        * window(duct.length / duct.diameter, 285, 374, 1.3)
    )


def el_sayed_fins(duct: Duct) -> float:
    """1 for the continuous fins that El-Sayed et al. (2012) measured, and otherwise 0."""
    shape = geometry_groups(duct)
    variables = CORRELATIONS["el-sayed-friction-continuous"].variables
    return float(all(item.check(shape[item.name])[0] for item in variables if item.name in shape))
