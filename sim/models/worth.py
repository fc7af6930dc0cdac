"""Is a finned tube worth it? Its case beside the same case without fins, by Bergles's criteria."""

import dataclasses
import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tubefin.geometries import PlainAnnulus, PlainTube
from tubefin.geometries.shape import Annulus
from tubefin.validation.criteria import bergles
from tubefin.validation.curve import Curve
from tubefin.validation.estimate import NoCorrelation

from ..cases.inputs import Inputs
from ..cases.tables import RATES, Flow
from ..errors import InputError
from ..result import Result
from .choice import LAMINAR, answer, developed_model
from .correlation import settle
from .stream import Stream

MOST_POINTS = 200
CRITERIA = ("r2", "r3", "r4", "r5")


@dataclass(frozen=True)
class Worth:
    """Finned over plain at one nominal Reynolds number. None where no plain tube of the same model matches."""

    reynolds: float
    origin: str
    r2: float | None
    """Heat, at equal length and pressure drop. Above 1 is a gain."""
    r3: float | None
    """Heat, at equal length and pumping power. Above 1 is a gain."""
    r4: float | None
    """Pumping power, at equal length and heat. Below 1 is a gain."""
    r5: float | None
    """Length, at equal heat and pumping power. Below 1 is a gain."""
    warnings: list[str]
    """Those of the finned tube's result."""


def worth(inputs: Inputs, reynolds: Sequence[float] | None) -> list[Worth]:
    """The criteria at each Reynolds number, or at the case's own. Like is set beside like: both simulated,
    or both correlated."""
    own = Stream.of(inputs)
    if not own.duct.fin_volume:
        raise InputError("geometry", "has no fins, so there is nothing to set beside a plain tube.")
    if inputs.thermal is None:
        raise InputError("thermal", "is missing. The criteria need heat transfer: add a thermal condition.")
    if reynolds is not None and len(reynolds) > MOST_POINTS:
        raise InputError("reynolds", f"has {len(reynolds)} values, and the limit is {MOST_POINTS}.")
    cases = [_at(inputs, value) for value in ([own.reynolds] if reynolds is None else reynolds)]
    plain_curve = functools.cache(lambda model: _plain_curve(_without_fins(inputs), model))
    rows = []
    for case in cases:
        result = _answer(case)
        at, fanning, nusselt = result.nominal.reynolds, result.nominal.fanning, result.nominal.nusselt
        if not (at and fanning and nusselt):
            raise InputError("solver.model", f"{result.model} gives no friction factor. Use another model.")
        point = Curve.from_points([at, 2 * at], [fanning] * 2, [nusselt] * 2)  # it is read at `at` alone
        found = bergles(point, plain_curve(result.model), at)
        ratios = {name: None if math.isnan(ratio := getattr(found, name)) else ratio for name in CRITERIA}
        rows.append(Worth(at, result.origin, **ratios, warnings=result.warnings))
    return rows


def _answer(inputs: Inputs) -> Result:
    model = inputs.solver.model or developed_model(inputs)
    turbulent = Stream.of(inputs).turbulent
    if model == "fully-developed" and turbulent and inputs.solver.model:
        raise InputError("solver.model", 'the criteria simulate laminar flow alone. Use "correlation".')
    if inputs.solver.model is None and (model == "periodic-module" or turbulent):
        model = "correlation"
    if model not in ("fully-developed", "correlation", "fin-conduction"):
        raise InputError(
            "solver.model", f"the criteria do not take {model}. Use fully-developed or correlation."
        )
    named = inputs.solver.model_copy(update={"model": model})
    return answer(dataclasses.replace(inputs, solver=named), lambda text: None)


def _at(inputs: Inputs, reynolds: float) -> Inputs:
    keys = {key: value for key, value in Stream.of(inputs).flow.written().items() if key not in RATES}
    return dataclasses.replace(inputs, flow=Flow.read(keys | {"reynolds": reynolds}))


def _without_fins(inputs: Inputs) -> Inputs:
    shape = inputs.geometry.shape
    family = PlainAnnulus if isinstance(shape, Annulus) else PlainTube
    plain = family(**{field.name: getattr(shape, field.name) for field in dataclasses.fields(family)})
    solver = inputs.solver.model_copy(update={"fanning_fit": None, "nusselt_fit": None})
    return dataclasses.replace(
        inputs, geometry=dataclasses.replace(inputs.geometry, shape=plain, specimen=None), solver=solver
    )


def _plain_curve(plain: Inputs, model: str) -> Curve:
    if model != "correlation":
        # A plain duct's laminar f Re is constant, and so is its Nu but for conduction along the tube.
        solver = plain.solver.model_copy(update={"model": model})
        points = np.geomspace(LAMINAR / 1000, LAMINAR, 7)
        groups = [_answer(dataclasses.replace(_at(plain, value), solver=solver)).nominal for value in points]
        return Curve.from_points(points, *np.array([(row.fanning, row.nusselt) for row in groups]).T)

    @functools.cache
    def both(reynolds: float) -> tuple[float, float]:
        try:
            prediction = settle(Stream.of(_at(plain, reynolds)))[1]
        except (NoCorrelation, InputError):  # such as a flux that so slow a flow cannot supply
            return math.nan, math.nan
        return prediction.fanning.value, prediction.nusselt.value if prediction.nusselt else math.nan

    return Curve(lambda reynolds: both(reynolds)[0], lambda reynolds: both(reynolds)[1], (1.0, 5e6))
