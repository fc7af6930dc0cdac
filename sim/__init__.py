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
    from .result import Result
    from .validation.criteria import Curve, bergles

__all__ = [
    "Case",
    "Curve",
    "InputError",
    "NotConvergedError",
    "PictureError",
    "Result",
    "bergles",
    "correlations",
    "criteria",
    "load_case",
    "load_result",
    "mesh",
    "new",
    "plot_correlation",
    "run",
    "specimens",
    "view",
]
_HOMES = ("errors", "validation.criteria", "api")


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
