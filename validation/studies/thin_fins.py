"""Verification of conduction against the closed forms of thin fins. Lengths are in diameters."""

import math
from typing import Any

from scipy.special import i0, i1, k0, k1

from .scaled import BULK, DIAMETER, TEMPERATURE, finned, shape
from .study import FIN_EFFICIENCY, Reference, Run, Study

THIN, HEIGHT, METAL = 0.002, 0.3, 100.0


def _run(label: str, geometry: dict[str, Any], biot: float, source: str, efficiency: float) -> Run:
    case: dict[str, dict[str, Any]] = {
        "geometry": geometry | {"material": METAL},
        "fluid": {"temperature": BULK},
        "thermal": TEMPERATURE | {"film_coefficient": biot * METAL / DIAMETER},
        "solver": {"model": "fin-conduction"},
    }
    return Run(label, case, (Reference(FIN_EFFICIENCY, source, float(efficiency)),), quick=True)


def _straight(parameter: float) -> Run:
    whole, biot = parameter * (1 + THIN / 2 / HEIGHT), (parameter / HEIGHT) ** 2 * THIN / 2
    tube = finned(4, THIN, HEIGHT, wall_thickness=0.02)
    return _run(f"Straight, mH {parameter}", tube, biot, "tanh(mL)/(mL)", math.tanh(whole) / whole)


def _triangular(parameter: float) -> Run:
    exact = i1(2 * parameter) / (parameter * i0(2 * parameter))
    tube, biot = finned(4, THIN, HEIGHT, tip_thickness=0), (parameter / HEIGHT) ** 2 * THIN / 2
    return _run(f"Triangular, mH {parameter}", tube, biot, "I1(2mH)/(mH I0(2mH))", exact)


def _pin(section: str, rate: float = 3.0, height: float = 0.5, thickness: float = 0.01) -> Run:
    spines = {"fin_pitch": 0.2, "spines_per_turn": 20, "fin_height": height, "fin_thickness": thickness}
    annulus = shape("spine-fin-annulus", shell_diameter=2, wall_thickness=0.05, section=section, **spines)
    whole = rate * height  # its tip touches the shell, and is dry
    label = f"Pin, {section}, mH {whole:g}"
    return _run(label, annulus, rate**2 * thickness / 4, "tanh(mL)/(mL)", math.tanh(whole) / whole)


def _annular(height: float, rate: float) -> Run:
    tube = shape("low-fin-tube", fin_height=height, fin_thickness=THIN, fin_pitch=0.04, wall_thickness=0.05)
    a, b = rate * 0.5, rate * (0.5 + height + THIN / 2)
    exact = 2 * a / (b**2 - a**2) * (k1(a) * i1(b) - i1(a) * k1(b)) / (i0(a) * k1(b) + k0(a) * i1(b))
    return _run(f"Annular, mH {rate * height:g}", tube, rate**2 * THIN / 2, "Bessel's solution", exact)


STUDY = Study(
    "thin-fins",
    "verification",
    "Conduction in thin fins",
    "Fins 0.002 D thick, and pins 0.01 D, under a uniform film. L is the height H with a wetted tip's area added. "
    "The closed forms are one-dimensional, so a little of each deviation is theirs.",
    {FIN_EFFICIENCY: 0.005},
    (
        *map(_straight, (0.3, 1.5, 4)),
        *map(_triangular, (0.5, 2)),
        *map(_pin, ("round", "rectangular")),
        _annular(0.1, 10),
        _annular(0.6, 3),
    ),
)
