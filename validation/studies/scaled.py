"""Cases with units for problems that are stated without: lengths in diameters, and Re and Pr."""

from typing import Any

from .study import Tables

DIAMETER, DENSITY, VISCOSITY, CONDUCTIVITY, BULK = 0.02, 1000.0, 1e-3, 0.5, 300.0
FLUX, TEMPERATURE = {"heat_flux": 100.0}, {"wall_temperature": BULK + 10}
WALLS = {"flux": FLUX, "wall temperature": TEMPERATURE}
LENGTHS = ("diameter", "length", "thickness", "height", "pitch")
"""The endings of the keys that are lengths."""


def shape(kind: str, **keys: Any) -> dict[str, Any]:
    """A `[geometry]` whose lengths are given in diameters. Its metal is ideal unless it names one."""
    given: dict[str, Any] = {"diameter": 1, "material": "ideal", **keys}
    return {"kind": kind} | {
        key: DIAMETER * value if key.endswith(LENGTHS) else value for key, value in given.items()
    }


def finned(fins: int, thickness: float, height: float, **keys: Any) -> dict[str, Any]:
    """A tube with continuous fins of parallel sides."""
    return shape("internal-fin-tube", fins=fins, fin_thickness=thickness, fin_height=height, **keys)


def forced(
    model: str,
    geometry: dict[str, Any],
    thermal: dict[str, float] | None,
    reynolds: float = 500,
    prandtl: float = 5,
    **flow: Any,
) -> Tables:
    """Flow of constant properties, without gravity unless `flow` gives it."""
    fluid = {
        "density": DENSITY,
        "viscosity": VISCOSITY,
        "conductivity": CONDUCTIVITY,
        "specific_heat": prandtl * CONDUCTIVITY / VISCOSITY,
        "temperature": BULK,
    }
    tables: Tables = {
        "geometry": geometry,
        "fluid": fluid,
        "flow": {"reynolds": reynolds, "gravity": 0} | flow,
        "solver": {"model": model},
    }
    return tables | ({"thermal": thermal} if thermal else {})


CONJUGATE = {"wall_thickness": 0.05, "material": 25 * CONDUCTIVITY}
