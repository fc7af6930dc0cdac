"""Wall time and peak memory of whole `tubefin run` processes on one core, with the forms compiled.

About ten minutes. Arguments keep the cases whose model or name holds one of them.
"""

import sys

from cases import TUBES, WATER, flow
from processes import run

import tubefin

QUICK = 15.0


def metal(specimen: str) -> dict:
    tables = {"fluid": {"temperature": 300}, "thermal": {"film_coefficient": 1000, "wall_temperature": 350}}
    return tables | {"geometry": {"specimen": specimen}, "solver": {"model": "fin-conduction"}}


CASES = {
    "8 fins at 30°, Re 500": TUBES["helical"],
    "`olivier-e2`, Re 500": flow("fully-developed", "olivier-e2", WATER, reynolds=500),
    "`olivier-e1`, Re 20,000": flow("fully-developed", "olivier-e1", WATER, reynolds=20_000)
    | {"solver": {"model": "fully-developed", "tolerance": 0.01}},
    "`olivier-r1`, Re 1850": flow("developing", "olivier-r1", WATER, reynolds=1850),
    "`olivier-e2`, Re 1850": flow("developing", "olivier-e2", WATER, reynolds=1850),
    **{f"6 fins {way}, Re 500": TUBES[way] for way in ("in-line", "staggered")},
    "`kedzierski-kim`, hydraulic Re 100": flow(
        "periodic-module", "kedzierski-kim", WATER, hydraulic_reynolds=100
    ),
    **{f"`{name}`": metal(name) for name, one in tubefin.specimens().items() if one.kind != "plain-tube"},
}


def main() -> None:
    print("| Case | Model | To | Unknowns | Seconds | MB |\n|---|---|---|---|---|---|")
    for name, tables in CASES.items():
        if any(word in name or word in tables["solver"]["model"] for word in sys.argv[1:] or [""]):
            result, cost = run(tables, repeated_below=QUICK)
            cells = [name, result["model"], f"{result['tolerance']:.1%}", f"{result['mesh']['unknowns']:,}"]
            print(f"| {' | '.join(cells)} | {cost.seconds:.1f} | {cost.megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
