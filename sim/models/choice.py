"""Which model answers a case."""

import time
from collections.abc import Callable

from tubefin.geometries.wedge import Sectioned
from tubefin.validation.estimate import NoCorrelation
from tubefin.validation.prediction import predict
from tubefin.validation.regimes import critical_reynolds

from ..cases.inputs import Inputs
from ..result import Result
from . import correlation, fin_conduction, fully_developed, validity
from .stream import Stream

MODELS = {
    "fully-developed": fully_developed.simulate,
    "fin-conduction": fin_conduction.simulate,
    "correlation": correlation.correlate,
}
LAMINAR = 2300.0
"""Up to this nominal Reynolds number a laminar simulation is the default, with a warning once it is doubtful."""


def answer(inputs: Inputs, progress: Callable[[str], None]) -> Result:
    """The result of the model that the case names, or else of the one that suits it."""
    start = time.perf_counter()
    model = inputs.solver.model or suited_model(inputs)
    result = MODELS[model](inputs, progress)
    warnings = result.warnings
    if model == "correlation" and inputs.solver.model is None:
        warnings = [
            "No solver here covers this flow, so the answer is from correlations, not simulated.",
            *warnings,
        ]
    return result.model_copy(update={"seconds": time.perf_counter() - start, "warnings": warnings})


def suited_model(inputs: Inputs) -> str:
    """A simulation where one is valid, and otherwise the correlations."""
    if inputs.thermal and inputs.thermal.conduction_keys:
        return "fin-conduction"
    stream = Stream.of(inputs)
    if not isinstance(stream.duct, Sectioned):
        return "correlation"
    conditions = stream.conditions()
    if stream.flow.turbulence == "laminar" or stream.reynolds <= max(LAMINAR, critical_reynolds(conditions)):
        return "fully-developed"
    try:
        predict(conditions)
    except NoCorrelation:  # between tall fins the flow may well be laminar still
        return "fully-developed" if stream.hydraulic_reynolds <= validity.TURBULENT else "correlation"
    return "correlation"
