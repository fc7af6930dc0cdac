"""Turbulent flow in the sources' continuously finned tubes, by both models, beside the fits. About five minutes.

Prints a row of a Markdown table for each case: the k-omega SST answer, that of Spalart and Allmaras over it, and
ours over each fit. A star marks a fit outside its range.
"""

import tubefin

WATER, AIR = {"name": "water", "temperature": "35 degC"}, {"name": "air", "temperature": "40 degC"}
CASES = [
    *((f"olivier-e{tube}", WATER, {"reynolds": 7000}) for tube in (1, 2, 3, 4)),
    *((f"olivier-e{tube}", WATER, {"reynolds": 20_000}) for tube in (1, 2)),
    *(("el-sayed-6-continuous", AIR, {"hydraulic_reynolds": value}) for value in (6000, 40_000)),
    *((f"snider-{tube}", WATER, {"reynolds": 20_000}) for tube in (1, 3, 4, 5)),
]
FITS = ("jensen-vlakancic", "carnavos", "olivier-6.27", "el-sayed")


def row(specimen: str, fluid: dict, flow: dict) -> str:
    tables = {"geometry": {"specimen": specimen}, "fluid": fluid, "flow": flow, "solver": {"tolerance": 0.01}}
    result = tubefin.run(tables | {"thermal": {"heat_flux": -100.0 if "olivier" in specimen else 100.0}})
    ours, other = result.nominal, result.turbulence.other
    cells = [f"`{specimen}`", f"{ours.reynolds:,.0f}"]
    for name, shown in (("fanning", f"{ours.fanning:.4f}"), ("nusselt", f"{ours.nusselt:.0f}")):
        rival = f"{getattr(other, name) / getattr(ours, name) - 1:+.0%}" if other else ""
        fits = [
            f"{item.name} {item.deviation:+.0%}{'' if item.in_range else '*'}"
            for item in result.correlations
            if item.quantity == name and item.name.startswith(FITS)
        ]
        cells += [shown, rival, ", ".join(fits)]
    return f"| {' | '.join(cells)} | {result.hydraulic.fanning:.4f} | {result.seconds:.0f} |"


if __name__ == "__main__":
    for case in CASES:
        try:
            print(row(*case), flush=True)
        except tubefin.NotConvergedError as error:
            print(f"| `{case[0]}` | {case[2]} | {error} |", flush=True)
