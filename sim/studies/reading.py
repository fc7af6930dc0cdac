"""What a study reads from a result: whether it is valid, and the conditions that it stands for."""

from typing import Any

from tubefin.geometries.shape import Duct
from tubefin.validation.conditions import Conditions

from ..cases.case import Case, inputs_of
from ..cases.inputs import Inputs
from ..result import Result

HARMLESS = ("No geometry.material", "No solver here", "Spines:")
"""How the warnings begin that cast no doubt on a result. Any other does."""


def doubts(result: Result) -> list[str]:
    """The warnings that put a result outside its model's validity."""
    return [warning for warning in result.warnings if not warning.startswith(HARMLESS)]


def topic(warning: str) -> str:
    """A warning's subject, such as "Buoyancy", or else its first clause."""
    head, colon, _ = warning.partition(":")
    return head if colon and len(head) < 40 else warning.partition(", ")[0].partition(". ")[0]


def inputs_behind(result: Result) -> Inputs:
    return inputs_of(Case(**result.case))


def conditions_of(result: Result, inputs: Inputs) -> Conditions | None:
    """The flow as the result states it, which is its mean if it develops. None without a flow."""
    duct, thermal, fluid = inputs.geometry.shape, inputs.thermal, result.properties.conductivity
    if not (isinstance(duct, Duct) and inputs.flow and result.nominal.reynolds and result.prandtl and fluid):
        return None
    inlet: Any = inputs.flow.inlet
    wall, bulk = result.dimensional.wall_temperature, result.dimensional.bulk_temperature
    return Conditions(
        shape=duct,
        reynolds=result.nominal.reynolds,
        prandtl=result.prandtl,
        wall="adiabatic" if thermal is None else "flux" if thermal.temperature is None else "temperature",
        heating=(result.dimensional.heat_per_length or 0.0) > 0,
        grashof=result.grashof,
        viscosity_ratio=result.viscosity_ratio or 1.0,
        conductivity_ratio=inputs.geometry.conductivity / fluid,
        inlet=inlet,
        temperature_ratio=wall / bulk if wall and bulk else 1.0,
    )
