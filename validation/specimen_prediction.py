"""f and Nu of interrupted fins and spines, for which all that is known is a few measured specimens.

Each has one fit for f and one for Nu, so there is nothing to join. A shape within 25 % of the specimen in
every proportion, at a Reynolds number within a factor of about two of the data, is answered and flagged.
"""

from collections.abc import Mapping

from .bases import HYDRAULIC
from .conditions import Conditions
from .correlations import el_sayed, kedzierski_kim
from .estimate import Estimate, NoCorrelation, estimate
from .groups import geometry_groups

MARGIN = 1.25


def interrupted_friction(conditions: Conditions) -> Estimate:
    """El-Sayed's ratio to a plain tube."""
    _, arrangement = _require_interrupted(conditions)
    reason = "El-Sayed's ratio to a plain tube is the only measured friction for interrupted fins."
    return estimate(f"el-sayed-friction-{arrangement}", conditions, reason)


def interrupted_nusselt(conditions: Conditions) -> Estimate:
    """El-Sayed's fit for the film coefficient, with this metal's fin efficiency, and Pr^(1/3) beyond air."""
    fins, arrangement = _require_interrupted(conditions)
    if not 0.5 <= conditions.prandtl <= 15:
        raise NoCorrelation(
            f"Interrupted fins were measured in air alone, too far from Pr {conditions.prandtl:.3g}."
        )
    reason = "El-Sayed's is the only measured heat transfer for interrupted fins."
    air = min(max(conditions.prandtl, 0.68), 0.73)
    if air != conditions.prandtl:
        reason += " It is scaled from air by the cube root of Pr, which was not measured."
    name = f"el-sayed-{fins}-{arrangement}-film"
    return estimate(name, conditions, reason, (conditions.prandtl / air) ** (1 / 3))


def spine_friction(conditions: Conditions) -> Estimate:
    """Kedzierski and Kim's Eq. 6."""
    _require_spines(conditions)
    return estimate(
        "kedzierski-kim-6", conditions, "Kedzierski and Kim's is the only fit for a spined annulus."
    )


def spine_nusselt(conditions: Conditions) -> Estimate:
    """Eq. 14. The authors prefer Eq. 13, but solved for a uniform wall it overshoots their own data's fit."""
    _require_spines(conditions)
    if not 2 <= conditions.prandtl <= 50:
        raise NoCorrelation(f"Spines were measured at Pr 4 to 22, too far from {conditions.prandtl:.3g}.")
    reason = (
        "Kedzierski and Kim's explicit fit is used, "
        "since their implicit one needs wall temperatures that they "
        "do not report, and lies mostly above it for a uniform wall."
    )
    return estimate("kedzierski-kim-14", conditions, reason)


def _require_interrupted(conditions: Conditions) -> tuple[int, str]:
    shape = geometry_groups(conditions.shape)
    _require_reynolds(
        conditions, 2500, 1e5, "Interrupted fins were measured only in turbulent flow, from 5000 to 50,000"
    )
    if shape["fins"] not in el_sayed.HEIGHTS:
        raise NoCorrelation(f"Interrupted fins were measured 6 and 12 to a row, and not {shape['fins']}.")
    tested = {"height_ratio": el_sayed.HEIGHTS[shape["fins"]], "fin_length_ratio": 1.0}
    _require_like(shape, tested | ({"gap_ratio": 1.0} if shape["arrangement"] == "in-line" else {}))
    if shape["arrangement"] == "staggered" and shape["gap_ratio"] > MARGIN - 1:
        raise NoCorrelation("Staggered fins were measured with no gap between one row and the next.")
    if shape["thickness_ratio"] > 0.04:
        raise NoCorrelation("These fins are over twice as thick as those measured, and their edges add drag.")
    return shape["fins"], shape["arrangement"]


def _require_spines(conditions: Conditions) -> None:
    shape = geometry_groups(conditions.shape)
    _require_reynolds(conditions, 50, 2800, "Spines were measured only from 100 to 1400")
    if shape["reach"] < 0.98:
        raise NoCorrelation(
            "These spines do not touch the shell. Flow bypasses them, and no fit covers that."
        )
    _require_like(shape, kedzierski_kim.TESTED)


def _require_reynolds(conditions: Conditions, low: float, high: float, measured: str) -> None:
    reynolds = HYDRAULIC.from_nominal("reynolds", conditions.reynolds, conditions.shape)
    if not low <= reynolds <= high:
        raise NoCorrelation(f"{measured} in hydraulic Reynolds number, too far from {reynolds:,.0f}.")


def _require_like(shape: Mapping[str, float], tested: Mapping[str, float]) -> None:
    for name, value in tested.items():
        if not 1 / MARGIN <= shape[name] / value <= MARGIN:
            raise NoCorrelation(
                "The only fit is for one specimen, "
                f"whose {name} of {value:.3g} is too far from {shape[name]:.3g}."
            )
