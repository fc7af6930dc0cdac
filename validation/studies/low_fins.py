"""A catalogue low-fin tube beside the formula of the Wolverine data book."""

from .study import FIN_EFFICIENCY, Reference, Run, Study, Tables

METALS = ("copper", "brass", "cupronickel-70-30", "stainless-steel")
FILMS = (100, 1000, 5000, 20_000)
FORMULA = Reference(
    FIN_EFFICIENCY,
    "Eq. 1.33",
    lambda found: found["conduction"]["handbook"]["fin_efficiency"],
    if_high="Eq. 1.33 approximates Bessel's solution, and falls too fast for a poor fin. It also leaves out the taper.",
)


def _run(metal: str, film: int) -> Run:
    case: Tables = {
        "geometry": {"specimen": "low-fin-26", "material": metal},
        "fluid": {"temperature": "20 degC"},
        "thermal": {"film_coefficient": film, "wall_temperature": "60 degC"},
        "solver": {"model": "fin-conduction"},
    }
    return Run(f"{metal.capitalize()}, h {film:,}", case, (FORMULA,), quick=film == 5000)


STUDY = Study(
    "low-fins",
    "validation",
    "Wolverine's formula for low fins",
    "The tube `low-fin-26` under a uniform film h, in W/(m² K). The reference is a handbook's formula, not a "
    "measurement. The data book says that fins are seldom used below an efficiency of 0.65. This tube's taper is "
    "inferred from its catalogue area.",
    {FIN_EFFICIENCY: 0.05},
    tuple(_run(metal, film) for metal in METALS for film in FILMS),
)
