"""tubefin: friction, heat transfer and metal temperature of finned tubes, with error bars.

The names in `__all__` are the public interface. Submodules are not part of it.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import (
        correlations,
        criteria,
        load_case,
        load_result,
        mesh,
        new,
        plot_correlation,
        run,
        specimens,
        view,
    )
    from .cases.case import Case
    from .errors import InputError, NotConvergedError, PictureError
    from .exchanger.api import rate
    from .result import Result
    from .rig.api import reduce
    from .studies.api import check, fit, load_fit, sweep
    from .validating.api import validate
    from .validation.criteria import Curve, bergles

__all__ = [
    "Case",
    "Curve",
    "InputError",
    "NotConvergedError",
    "PictureError",
    "Result",
    "bergles",
    "check",
    "correlations",
    "criteria",
    "fit",
    "load_case",
    "load_fit",
    "load_result",
    "mesh",
    "new",
    "plot_correlation",
    "rate",
    "reduce",
    "run",
    "specimens",
    "sweep",
    "validate",
    "view",
]
_HOMES = ("errors", "validation.criteria", "api", "exchanger.api", "rig.api", "studies.api", "validating.api")


def __getattr__(name: str) -> Any:
    """Import on first use, so that `tubefin --help` and the correlations need not wait for the rest."""
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("tubefin")
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := importlib.import_module(f"tubefin.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module 'tubefin' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
