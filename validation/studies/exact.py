"""Laminar flow in a plain tube, from theory."""

import math

from .study import FRICTION, NUSSELT, Reference

GRAETZ = (
    (2.704364, 0.74877),
    (6.679031, 0.54383),
    (10.673380, 0.46286),
    (14.671078, 0.41542),
    (18.669872, 0.38292),
)
"""The first eigenvalues and weights of the thermal entry at uniform wall temperature."""
POISEUILLE = Reference(FRICTION, "Theory", 16.0)
DEVELOPED = {
    "flux": Reference(NUSSELT, "Theory", 48 / 11),
    "wall temperature": Reference(NUSSELT, "Theory", 3.65679),
}


def graetz(distance: float) -> Reference:
    """The log-mean Nu up to z / (D Re Pr). Five terms are enough from 0.01 on."""
    bulk = 8 * sum(weight / root**2 * math.exp(-2 * distance * root**2) for root, weight in GRAETZ)
    return Reference(NUSSELT, "Graetz's series", -math.log(bulk) / (4 * distance))
