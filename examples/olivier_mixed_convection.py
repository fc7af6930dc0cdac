"""Water cooled in Olivier's (2009) six level tubes, simulated beside his laminar fits and Oliver's (1962).

The wall is at 21 degC, as in the rig. The inlet is as warm as it takes to bring the mean Grashof number to
about 2e5, which lies in the range of every one of his fits. Prints a row of a Markdown table for each run.
A plain tube takes a quarter of a minute and a finned one two or three, so about half an hour in all.
"""

import math
import sys

from scipy.optimize import brentq

import tubefin

WALL, GRASHOF, NUSSELT = 294.15, 2e5, 14.0
"""The last is only a guess, from which the inlet temperature is chosen."""
REYNOLDS = (1000, 1600, 2200)


def case(specimen: str, reynolds: float) -> tubefin.Case:
    """The case whose Re and Gr at the mean temperature come near those wanted."""
    tables = {
        "geometry": {"specimen": specimen},
        "flow": {"reynolds": reynolds},
        "thermal": {"wall_temperature": WALL},
    }

    def correlated(bulk: float) -> tubefin.Result:
        return tubefin.run(
            tables | {"fluid": {"name": "water", "temperature": bulk}, "solver": {"model": "correlation"}}
        )

    bulk = brentq(lambda guess: correlated(guess).grashof - GRASHOF, WALL + 1, WALL + 30, xtol=0.01)
    mean = correlated(bulk)
    geometry = mean.case["geometry"]
    units = 4 * NUSSELT * geometry["length"] / geometry["diameter"] / (reynolds * mean.prandtl)
    inlet = WALL + (bulk - WALL) * units / -math.expm1(-units)
    flow = {"mass_flow": mean.dimensional.mass_flow}
    return tubefin.Case(**tables | {"fluid": {"name": "water", "temperature": round(inlet, 1)}, "flow": flow})


def row(result: tubefin.Result) -> str:
    found = {item.name: item for item in result.correlations}

    def against(*names: str) -> str:
        item = next((found[name] for name in names if name in found), None)
        return f"{100 * item.deviation:+.1f} %{'' if item.in_range else ' *'}" if item else ""

    groups = result.developing.measured
    cells = [
        f"`{result.case['geometry']['specimen']}`",
        f"{result.case['fluid']['temperature'] - 273.15:.0f}",
        f"{groups.reynolds:,.0f}",
        f"{result.grashof / 1e5:.2f}",
        f"{groups.nusselt:.2f} ± {100 * result.error.nusselt:.1f} %",
        against("olivier-4.13", "olivier-6.24"),
        against("oliver"),
        f"{groups.fanning * groups.reynolds:.2f}",
        against("olivier-4.10", "olivier-6.31"),
    ]
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    for name in sys.argv[1:] or [f"olivier-{tube}" for tube in ("r1", "r2", "e1", "e2", "e3", "e4")]:
        for reynolds in REYNOLDS:
            print(row(tubefin.run(case(name, reynolds))), flush=True)
