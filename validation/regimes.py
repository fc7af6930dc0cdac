"""Where laminar flow ends and turbulent flow begins. Every Reynolds number here is nominal."""

from typing import Literal

from tubefin.geometries.internal_fin_tube import InternalFinTube

from .bases import HYDRAULIC, ROOT
from .conditions import Conditions
from .correlations import olivier_finned_adiabatic
from .groups import geometry_groups, groups
from .windows import olivier_fins

Regime = Literal["laminar", "transitional", "turbulent"]

PLAIN_CRITICAL = 2200.0
INLET_CRITICAL = {"square-edged": 2700.0, "re-entrant": 2140.0, "bellmouth": 6600.0}
"""Of a plain tube without heat: Olivier (2009), Table 5.1."""
LOW_FIN = 0.057
"""The largest fin height over diameter behind the low-fin correlations."""


def critical_reynolds(conditions: Conditions) -> float:
    """The Reynolds number from which laminar flow is doubtful.

    Plain ducts: 2200, or Olivier's (2009) value for the inlet. A calm inlet delays transition only without
    buoyancy, which in his cooled tubes undid the delay.

    Continuous fins: his Eq. 6.14, with the fin height held at the end of its range, and its fall from 2200
    scaled down linearly from a helix angle of 18 degrees to none for straight fins, which trip nothing. That
    is on the root diameter, since the core of a finned tube runs at least as fast as a plain tube's. His own
    tubes take his measured value for the inlet.

    Spines: the end of Kedzierski and Kim's laminar data, 1400 on the hydraulic diameter. The flow may be
    unsteady well before. Interrupted fins: half a plain tube's value, a cautious guess, since no source here
    measured it and every trailing edge leaves a wake.
    """
    duct = conditions.shape
    if duct.kind == "spine-fin-annulus":
        return HYDRAULIC.to_nominal("reynolds", 1400.0, duct)
    if duct.kind == "interrupted-fin-tube":
        return ROOT.to_nominal("reynolds", PLAIN_CRITICAL / 2, duct)
    calm = not conditions.heated or conditions.grashof == 0
    if isinstance(duct, InternalFinTube):
        measured = groups(conditions, ROOT).get("critical_reynolds")
        if measured and not conditions.heated and olivier_fins(duct) == 1:
            return ROOT.to_nominal("reynolds", float(measured), duct)
        return developed_critical(duct)
    behind_inlet = plain_onset(conditions)
    return behind_inlet if calm else min(behind_inlet, PLAIN_CRITICAL)


def developed_critical(duct: InternalFinTube) -> float:
    """The start of transition in a tube with continuous fins, far from its inlet."""
    shape = geometry_groups(duct)
    tripped = olivier_finned_adiabatic.critical_reynolds.function(min(shape["height_ratio"], LOW_FIN))
    critical = PLAIN_CRITICAL + (tripped - PLAIN_CRITICAL) * min(shape["helix_angle"] / 18, 1.0)
    return ROOT.to_nominal("reynolds", critical, duct)


def plain_onset(conditions: Conditions) -> float:
    """The start of transition in a plain duct, if buoyancy does not bring it forward."""
    if conditions.shape.kind != "plain-tube":
        return PLAIN_CRITICAL
    return INLET_CRITICAL.get(conditions.inlet, PLAIN_CRITICAL)


def turbulent_reynolds(conditions: Conditions) -> float:
    """The Reynolds number from which the flow counts as turbulent.

    4000 for plain ducts and low fins, or 1.6 times a delayed start: behind a bellmouth, Ghajar and Tam found
    transition to last until 10,500. With taller fins, 3000 on the hydraulic diameter if that is later.
    """
    duct = conditions.shape
    if geometry_groups(duct)["height_ratio"] > LOW_FIN or duct.kind == "interrupted-fin-tube":
        return max(4000.0, HYDRAULIC.to_nominal("reynolds", 3000.0, duct))
    start = critical_reynolds(conditions) if duct.fin_volume else plain_onset(conditions)
    return max(4000.0, 1.6 * start)


def regime(conditions: Conditions) -> Regime:
    """Laminar up to `critical_reynolds`, turbulent from `turbulent_reynolds`, and transitional between."""
    if conditions.reynolds <= critical_reynolds(conditions):
        return "laminar"
    return "transitional" if conditions.reynolds < turbulent_reynolds(conditions) else "turbulent"
