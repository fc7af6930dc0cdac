"""A finned tube as a handbook treats it: a one-dimensional fin, on a wall that conducts only radially."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tubefin.geometries import InternalFinTube, InterruptedFinTube, LowFinTube, SpineFinAnnulus
from tubefin.geometries.mesh import Floats
from tubefin.geometries.shape import Shape

from .correlations import CORRELATIONS


@dataclass(frozen=True)
class Fin:
    """A fin's efficiency, and its temperature over the base's at fractions of its height."""

    formula: str
    efficiency: float
    profile: Callable[[Floats], Floats]


def handbook_fin(shape: Shape, film: float, conductivity: float) -> Fin | None:
    """The usual formula for this shape's fins, under a film coefficient that includes any fouling."""
    if isinstance(shape, LowFinTube):
        return _annular(shape, film, conductivity)
    if isinstance(shape, SpineFinAnnulus):
        spine = shape.spine()
        section, perimeter = spine.volume / spine.height, spine.side_surface / spine.height
        tip = spine.section_area(1) / perimeter if shape.tip_clearance else 0.0
        return _uniform(
            "pin of the mean section",
            math.sqrt(film * perimeter / (conductivity * section)),
            spine.height,
            tip,
        )
    if isinstance(shape, InternalFinTube | InterruptedFinTube):
        fin = shape.profile
        if fin.tip == 0:
            return _triangular(fin.height * math.sqrt(2 * film / (conductivity * fin.base)))
        rate = math.sqrt(4 * film / (conductivity * (fin.base + fin.tip)))
        return _uniform("straight fin of the mean thickness", rate, fin.height, fin.tip / 2)
    return None


def low_fin_variables(shape: LowFinTube, film: float, conductivity: float) -> dict[str, float]:
    """What the correlations for an annular fin take."""
    return {
        "fin_height": shape.fin_height,
        "fin_thickness": (shape.fin_thickness + shape.tip) / 2,
        "conductivity": conductivity,
        "film_coefficient": film,
        "root_diameter": shape.diameter,
    }


def joint_factor(shape: Shape, film: float, efficiency: float, contact_resistance: float) -> float:
    """The fin base's excess temperature over the wall's."""
    footprint = shape.root_perimeter - shape.root_surface
    return 1 / (1 + efficiency * film * shape.fin_surface * contact_resistance / footprint)


def wall_resistance(shape: Shape, conductivity: float) -> float:
    """Of a metre of the wall, in K/W."""
    return abs(math.log(shape.back_diameter / shape.diameter)) / (2 * math.pi * conductivity)


def _uniform(name: str, rate: float, height: float, tip: float) -> Fin:
    """The tip's area is added to the height."""
    whole = rate * (height + tip)

    def profile(fraction: Floats) -> Floats:
        along = rate * height * fraction
        return (np.exp(-along) + np.exp(along - 2 * whole)) / (1 + math.exp(-2 * whole))

    return Fin(f"tanh(mL)/(mL), a {name}", math.tanh(whole) / whole, profile)


def _triangular(parameter: float) -> Fin:
    from scipy.special import i0e, i1e

    def profile(fraction: Floats) -> Floats:
        argument = 2 * parameter * np.sqrt(1 - fraction)
        return i0e(argument) / i0e(2 * parameter) * np.exp(argument - 2 * parameter)

    efficiency = float(i1e(2 * parameter) / (parameter * i0e(2 * parameter)))
    return Fin("I1(2mH)/(mH I0(2mH)), a straight triangular fin", efficiency, profile)


def _annular(shape: LowFinTube, film: float, conductivity: float) -> Fin:
    """Wolverine gives an efficiency alone. The profile is Bessel's, for the same fin."""
    from scipy.special import i0e, i1e, k0e, k1e

    variables = low_fin_variables(shape, film, conductivity)
    rate = math.sqrt(2 * film / (conductivity * variables["fin_thickness"]))
    root, tip = rate * shape.diameter / 2, rate * shape.tip_diameter / 2

    def solution(radius: Floats) -> Floats:
        growing = i0e(radius) * k1e(tip) * np.exp(radius + root - 2 * tip)
        return growing + k0e(radius) * i1e(tip) * np.exp(root - radius)

    return Fin(
        "Wolverine's Eq. 1.33, an annular fin of the mean thickness",
        CORRELATIONS["wolverine-1.33"](**variables).value,
        lambda fraction: solution(root + (tip - root) * fraction) / solution(np.array(root)),
    )
