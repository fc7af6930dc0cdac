"""Heat through a low-finned tube, by the fin resistance method. All in SI, per length of tube."""

import numpy as np

from .correlation import Array, correlation
from .variable import Variable
from .variables import FILM_COEFFICIENT, ROOT_DIAMETER
from .wolverine import CONDUCTIVITY, FOULING, SOURCE, SURFACES, SURFACES_EXAMPLE, equivalent_surface

_OUTSIDE = (FILM_COEFFICIENT, FOULING, *SURFACES)
_EXAMPLE = {"film_coefficient": 2000.0, "fouling": 2e-4} | SURFACES_EXAMPLE


@correlation(
    name="wolverine-1.41",
    title="Heat from a finned tube, per kelvin between its root and the fluid",
    quantity="conductance",
    unit="W/(m K)",
    source=SOURCE,
    equation="1.41, which holds 1.35 to 1.37, 1.39, 1.40 and 1.48",
    formula="Q/(T_root - T_fluid) = (A_root + eta_f A_fin)/(1/h + R_f)",
    basis=None,
    variables=_OUTSIDE,
    example=_EXAMPLE,
    uncertainty_note="a heat balance",
)
def conductance(
    film_coefficient: Array, fouling: Array, fin_efficiency: Array, root_surface: Array, fin_surface: Array
) -> Array:
    surface = equivalent_surface.function(fin_efficiency, root_surface, fin_surface)
    return surface / (1 / film_coefficient + fouling)


@correlation(
    name="wolverine-1.49",
    title="Fin resistance, on the whole outer surface",
    quantity="fin_resistance",
    unit="m^2 K/W",
    source=SOURCE,
    equation="1.49",
    formula="R_fin = (1/h + R_f) (1 - eta_f)/(A_root/A_fin + eta_f)",
    basis=None,
    variables=_OUTSIDE,
    example=_EXAMPLE,
    uncertainty_note="a heat balance",
)
def fin_resistance(
    film_coefficient: Array, fouling: Array, fin_efficiency: Array, root_surface: Array, fin_surface: Array
) -> Array:
    return (
        (1 / film_coefficient + fouling)
        * (1 - fin_efficiency)
        / (root_surface / fin_surface + fin_efficiency)
    )


@correlation(
    name="wolverine-1.47",
    title="Overall coefficient of a low-finned tube, on the whole outer surface",
    quantity="overall_coefficient",
    unit="W/(m^2 K)",
    source=SOURCE,
    equation="1.47, which holds 1.43 to 1.46",
    formula="1/U = 1/h + R_f + R_fin + x A_o/(k A_m) + (R_fi + 1/h_i) A_o/A_i, "
    "x = (D_r - D_i)/2, A_m = pi (D_i + x), A_i = pi D_i, A_o = A_root + A_fin",
    basis=None,
    variables=(
        *_OUTSIDE,
        CONDUCTIVITY,
        ROOT_DIAMETER,
        Variable("bore", "inner diameter, D_i", "m"),
        Variable("inside_coefficient", "film coefficient in the bore, h_i", "W/(m^2 K)"),
        Variable("inside_fouling", "fouling resistance in the bore, R_fi", "m^2 K/W", default=0.0, zero=True),
    ),
    example=_EXAMPLE
    | {"conductivity": 50.0, "root_diameter": 16.561e-3, "bore": 14.783e-3, "inside_coefficient": 6000.0},
    uncertainty_note="a heat balance, with the wall on its arithmetic mean diameter",
)
def overall_coefficient(
    film_coefficient: Array,
    fouling: Array,
    fin_efficiency: Array,
    root_surface: Array,
    fin_surface: Array,
    conductivity: Array,
    root_diameter: Array,
    bore: Array,
    inside_coefficient: Array,
    inside_fouling: Array,
) -> Array:
    thickness = np.where(root_diameter >= bore, (root_diameter - bore) / 2, np.nan)
    wall = thickness / (conductivity * np.pi * (bore + thickness))
    inside = (1 / inside_coefficient + inside_fouling) / (np.pi * bore)
    fins = fin_resistance.function(film_coefficient, fouling, fin_efficiency, root_surface, fin_surface)
    return 1 / (1 / film_coefficient + fouling + fins + (wall + inside) * (root_surface + fin_surface))
