"""Factors on constant-property f and Nu for a liquid whose viscosity at the wall differs from the bulk's."""

import numpy as np

from .correlation import Array, correlation
from .variable import Variable
from .variables import REGIME, VISCOSITY_RATIO

_VARIABLES = (VISCOSITY_RATIO.within(1 / 3, 3), REGIME)
_SOURCE = "Kays and Crawford's exponents for liquids, through the ht library"
_RANGE = ("ht states no range. We flag a ratio beyond 3, about the largest in the sources here.",)


def power(ratio: Array, exponents: dict[str, float]) -> Array:
    """By one of ht's pairs of exponents. A ratio above 1 is that of a heated fluid."""
    return ratio ** np.where(ratio > 1, exponents["mu_heating_coeff"], exponents["mu_cooling_coeff"])


@correlation(
    name="viscosity-friction",
    title="Friction with heat over friction without",
    quantity="friction_ratio",
    source=_SOURCE,
    equation="",
    formula="(mu/mu_w)^m; m = -0.25 if turbulent; if laminar, -0.58 above a ratio of 1 and -0.5 below",
    basis=None,
    variables=_VARIABLES,
    example={"viscosity_ratio": 1.5, "regime": "turbulent"},
    unsettled=_RANGE,
)
def friction(viscosity_ratio: Array, regime: str) -> Array:
    from ht.core import wall_factor_fd_defaults

    return power(viscosity_ratio, wall_factor_fd_defaults[regime == "turbulent", True])


@correlation(
    name="viscosity-nusselt",
    title="Nusselt number over that with constant properties",
    quantity="nusselt_ratio",
    source=_SOURCE,
    equation="",
    formula="(mu/mu_w)^m; m = 0.14 if laminar; if turbulent, 0.11 above a ratio of 1 and 0.25 below",
    basis=None,
    variables=_VARIABLES,
    example={"viscosity_ratio": 1.5, "regime": "turbulent"},
    unsettled=_RANGE,
)
def nusselt(viscosity_ratio: Array, regime: str) -> Array:
    from ht.core import wall_factor_Nu_defaults

    return power(viscosity_ratio, wall_factor_Nu_defaults[regime == "turbulent", True])


@correlation(
    name="snider-viscosity",
    title="Friction with heating over friction without, in tubes with internal fins",
    quantity="friction_ratio",
    source="Snider (1968)",
    equation="Fig. 5",
    formula="f/f_iso = (mu/mu_w)^-alpha",
    basis=None,
    variables=(
        VISCOSITY_RATIO.within(1, None),
        Variable("exponent", "the exponent alpha", range=(0.14, 0.35), default=0.245, zero=True),
    ),
    example={"viscosity_ratio": 2.0},
    uncertainty_note="most of the data lie between the exponents 0.14 and 0.35",
    unsettled=("The source gives a band and no single exponent. The default is the middle of the band.",),
)
def snider(viscosity_ratio: Array, exponent: Array) -> Array:
    return viscosity_ratio**-exponent
