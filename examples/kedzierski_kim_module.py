"""Kedzierski and Kim's (1996) spine annulus, simulated beside their Eqs. 6, 13 and 14.

With no argument, the specimen at several Reynolds numbers: a few minutes for each steady flow, and twenty for an
unsteady one. With `shapes`, the range that twist and stagger span, which were not measured. Prints Markdown rows.
"""

import sys

import tubefin

WATER, GLYCOL = "water", "40% ethylene glycol"
FLOWS = ((WATER, 100), (GLYCOL, 150), (GLYCOL, 300), (WATER, 700), (WATER, 1400))
SHAPES = [{"twist_angle": twist, "stagger": stagger} for twist in (90, 0) for stagger in (0, 0.5)]


def row(fluid: str, reynolds: float, shape: dict) -> str:
    case = tubefin.Case(
        geometry={"specimen": "kedzierski-kim", **shape},
        fluid={"name": fluid, "temperature": "25 degC"},
        flow={"hydraulic_reynolds": reynolds},
        thermal={"heat_flux": "5 kW/m^2"},
        solver={"model": "periodic-module", "tolerance": 0.25},
    )
    label = f"| {fluid} | {reynolds} | {', '.join(f'{key} {value}' for key, value in shape.items())} |"
    try:
        result = tubefin.run(case)
    except (tubefin.NotConvergedError, tubefin.InputError) as error:
        return f"{label} {error} |"
    found = {item.name: f"{item.deviation:+.0%}" for item in result.correlations}
    cells = [
        "unsteady" if result.module.unsteady else "steady",
        f"{result.hydraulic.fanning:.3f} ± {result.error.fanning:.0%}",
        found.get("kedzierski-kim-6", ""),
        f"{result.hydraulic.nusselt:.2f} ± {result.error.nusselt:.0%}",
        *(found.get(f"kedzierski-kim-{number}", "") for number in (13, 14)),
        f"{result.module.film_ratio:.2f}",
    ]
    return f"{label} {' | '.join(cells)} |"


if __name__ == "__main__":
    cases = (
        [(WATER, 100, shape) for shape in SHAPES] if "shapes" in sys.argv else [(*flow, {}) for flow in FLOWS]
    )
    for case in cases:
        print(row(*case), flush=True)
