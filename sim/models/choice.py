"""Which model answers a case."""

import time
from collections.abc import Callable

from ..cases.inputs import Inputs
from ..result import Result
from . import fully_developed

MODELS = {"fully-developed": fully_developed.simulate}


def answer(inputs: Inputs, progress: Callable[[str], None]) -> Result:
    """The result of the model that the case names, or else of the one that suits it."""
    start = time.perf_counter()
    result = MODELS[inputs.solver.model or "fully-developed"](inputs, progress)
    return result.model_copy(update={"seconds": time.perf_counter() - start})
