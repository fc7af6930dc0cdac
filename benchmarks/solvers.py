"""Wall time and peak memory of whole `tubefin run` processes on one core, with the forms compiled.

About ten minutes. Arguments keep the cases whose model or name holds one of them.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tubefin

WATER, AIR = {"name": "water", "temperature": "42 degC"}, {"name": "air", "temperature": "30 degC"}
HELICAL = {
    "kind": "internal-fin-tube",
    "diameter": 0.02,
    "fins": 8,
    "fin_height": 0.003,
    "fin_thickness": 0.001,
}
ROWS = {
    "kind": "interrupted-fin-tube",
    "diameter": 0.03,
    "fins": 6,
    "fin_height": 0.0075,
    "fin_thickness": 0.0006,
}
METAL = {"wall_thickness": 0.001, "material": "copper"}
QUICK = 15.0
"""A run of fewer seconds is repeated, and the best of three is taken."""


def flow(model: str, geometry: dict | str, fluid: dict, **rate: float) -> dict:
    shape = {"specimen": geometry} if isinstance(geometry, str) else geometry | METAL
    thermal = {"wall_temperature": "21 degC"}
    return {"geometry": shape, "fluid": fluid, "flow": rate, "thermal": thermal, "solver": {"model": model}}


def metal(specimen: str) -> dict:
    tables = {"fluid": {"temperature": 300}, "thermal": {"film_coefficient": 1000, "wall_temperature": 350}}
    return tables | {"geometry": {"specimen": specimen}, "solver": {"model": "fin-conduction"}}


CASES = {
    "8 fins at 30°, Re 500": flow("fully-developed", HELICAL | {"helix_angle": 30}, WATER, reynolds=500),
    "`olivier-e2`, Re 500": flow("fully-developed", "olivier-e2", WATER, reynolds=500),
    "`olivier-e1`, Re 20,000": flow("fully-developed", "olivier-e1", WATER, reynolds=20_000)
    | {"solver": {"model": "fully-developed", "tolerance": 0.01}},
    "`olivier-r1`, Re 1850": flow("developing", "olivier-r1", WATER, reynolds=1850),
    "`olivier-e2`, Re 1850": flow("developing", "olivier-e2", WATER, reynolds=1850),
    **{
        f"6 fins {way}, Re 500": flow(
            "periodic-module", ROWS | {"fin_length": 0.03, "arrangement": way}, AIR, reynolds=500
        )
        for way in ("in-line", "staggered")
    },
    "`kedzierski-kim`, hydraulic Re 100": flow(
        "periodic-module", "kedzierski-kim", WATER, hydraulic_reynolds=100
    ),
    **{f"`{name}`": metal(name) for name, one in tubefin.specimens().items() if one.kind != "plain-tube"},
}


def measure(name: str, case: Path) -> None:
    timings: list[float] = []
    while len(timings) < 3 and min(timings, default=0.0) < QUICK:
        start = time.perf_counter()
        command = [sys.executable, "-m", "tubefin", "run", case, "--json"]
        child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        result = json.loads(child.stdout.read())
        megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / 1024
        timings.append(time.perf_counter() - start)
    cells = [name, result["model"], f"{result['tolerance']:.1%}", f"{result['mesh']['unknowns']:,}"]
    print(f"| {' | '.join(cells)} | {min(timings):.1f} | {megabytes:.0f} |", flush=True)


def main() -> None:
    print("| Case | Model | To | Unknowns | Seconds | MB |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name, tables in CASES.items():
            if any(word in name or word in tables["solver"]["model"] for word in sys.argv[1:] or [""]):
                keys = [
                    f"{table}.{key} = {json.dumps(value)}"
                    for table in tables
                    for key, value in tables[table].items()
                ]
                (case := Path(scratch, "case.toml")).write_text("\n".join(keys))
                measure(name, case)


if __name__ == "__main__":
    main()
