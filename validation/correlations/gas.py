"""Factors on constant-property f and Nu for a gas whose temperature at the wall differs from the bulk's."""

from .correlation import Array, correlation
from .variable import Variable
from .variables import REGIME
from .viscosity import power

_RATIO = Variable("temperature_ratio", "wall over bulk temperature, in kelvin, T_w/T")
_VARIABLES = (_RATIO.within(0.5, 3), REGIME)
_SOURCE = "Kays and Crawford's exponents for gases, through the ht library"
_NOTES = (
    "ht applies them to the viscosity ratio, but a gas's density and conductivity change too, and they belong to "
    "the temperature ratio.",
    "ht states no range. We flag a ratio below 0.5 or above 3.",
)


@correlation(
    name="gas-friction",
    title="Friction of a gas with heat over that without",
    quantity="friction_ratio",
    source=_SOURCE,
    equation="",
    formula="(T_w/T)^m; m = 1 if laminar, and -0.1 if turbulent",
    basis=None,
    variables=_VARIABLES,
    example={"temperature_ratio": 1.5, "regime": "turbulent"},
    unsettled=_NOTES,
)
def friction(temperature_ratio: Array, regime: str) -> Array:
    from ht.core import wall_factor_fd_defaults

    return 1 / power(temperature_ratio, wall_factor_fd_defaults[regime == "turbulent", False])


@correlation(
    name="gas-nusselt",
    title="Nusselt number of a gas over that with constant properties",
    quantity="nusselt_ratio",
    source=_SOURCE,
    equation="",
    formula="(T_w/T)^n; n = -0.5 if turbulent and heated, and otherwise 0",
    basis=None,
    variables=_VARIABLES,
    example={"temperature_ratio": 1.5, "regime": "turbulent"},
    unsettled=_NOTES,
)
def nusselt(temperature_ratio: Array, regime: str) -> Array:
    from ht.core import wall_factor_Nu_defaults

    return 1 / power(temperature_ratio, wall_factor_Nu_defaults[regime == "turbulent", False])
