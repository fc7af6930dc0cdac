"""The metal's temperature in a tube of each family, as docs/fin-conduction.md shows it.

Each tube's unfinned face is held at 80 degC, and its fins stand in a fluid at 20 degC under a uniform film.
Writes one PNG for each family into the folder given (default: results/gallery). About a minute.
"""

import sys
from pathlib import Path

import tubefin

TUBES = {
    "internal-fin-tube": ({"specimen": "snider-3"}, 8000),
    "interrupted-fin-tube": ({"specimen": "el-sayed-6-staggered"}, 300),
    "spine-fin-annulus": ({"specimen": "kedzierski-kim"}, 1000),
    "low-fin-tube": ({"specimen": "low-fin-26", "material": "stainless-steel"}, 3000),
}


def draw(folder: Path) -> dict[str, tubefin.Result]:
    results = {}
    for family, (geometry, film) in TUBES.items():
        case = tubefin.Case(
            geometry=geometry,
            fluid={"temperature": "20 degC"},
            thermal={"film_coefficient": film, "wall_temperature": "80 degC"},
        )
        result = results[family] = tubefin.run(case)
        print(f"{tubefin.view(result, folder / f'{family}.png')}: fin efficiency {result.fin_efficiency:.3f}")
    return results


if __name__ == "__main__":
    draw(Path(sys.argv[1] if len(sys.argv) > 1 else "results/gallery"))
