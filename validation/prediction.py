"""f and Nu from correlations alone, with the reasons for the choice.

The broad fits are the rule. A narrow fit is used only for the shape, fluid and wall that it was measured on,
and fades into the broad ones outside (see `windows`). So f and Nu are continuous in Re, Gr and the viscosity
ratio, and whether there is an answer at all never depends on the last two. Each shape's module has its joins.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from . import finned_prediction, plain_prediction, specimen_prediction
from .bases import EFFECTIVE, EL_SAYED_EFFECTIVE
from .conditions import Conditions
from .estimate import Estimate, NoCorrelation
from .fins import fin_efficiency
from .regimes import Regime, regime

__all__ = ["Estimate", "NoCorrelation", "Prediction", "predict"]

type Rule = Callable[[Conditions], Estimate]

RULES: dict[str, tuple[Rule, Rule]] = {
    "plain-tube": (plain_prediction.tube_friction, plain_prediction.tube_nusselt),
    "plain-annulus": (plain_prediction.annulus_friction, plain_prediction.annulus_nusselt),
    "internal-fin-tube": (finned_prediction.friction, finned_prediction.nusselt),
    "interrupted-fin-tube": (
        specimen_prediction.interrupted_friction,
        specimen_prediction.interrupted_nusselt,
    ),
    "spine-fin-annulus": (specimen_prediction.spine_friction, specimen_prediction.spine_nusselt),
}
"""How each kind of duct gets its f and its Nu."""


@dataclass(frozen=True)
class Prediction:
    """What the correlations give for one flow, on the nominal basis."""

    regime: Regime
    fanning: Estimate
    nusselt: Estimate | None
    """None without heat. The fins' efficiency is in it."""
    fin_efficiency: float | None
    """That of a one-dimensional fin under the mean film coefficient. None without fins or heat."""


def predict(conditions: Conditions) -> Prediction:
    """The most credible f and Nu for these conditions. Raises `NoCorrelation` where there is none."""
    duct, metal = conditions.shape, conditions.conductivity_ratio
    fanning = predict_fanning(conditions)
    nusselt = predict_nusselt(conditions) if conditions.heated else None
    efficiency = None
    if nusselt and duct.fin_volume:
        basis = EL_SAYED_EFFECTIVE if duct.kind == "interrupted-fin-tube" else EFFECTIVE
        film = basis.from_nominal("nusselt", nusselt.value, duct, metal) / basis.length_of(duct)
        efficiency = fin_efficiency(duct, film, metal)
    return Prediction(regime(conditions), fanning, nusselt, efficiency)


def predict_fanning(conditions: Conditions) -> Estimate:
    """Its f alone."""
    return _by_rule(conditions, 0)


def predict_nusselt(conditions: Conditions) -> Estimate:
    """Its Nu alone."""
    return _by_rule(conditions, 1)


def _by_rule(conditions: Conditions, index: int) -> Estimate:
    if (kind := conditions.shape.kind) not in RULES:
        raise NoCorrelation(f"No correlation here is for a {kind}.")
    result = RULES[kind][index](conditions)
    return replace(
        result, value=float(result.value), uncertainty=result.uncertainty if result.in_range else None
    )
