"""Wall time and peak memory of whole `tubefin run` processes on one core, with the forms compiled."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tubefin

RUNS = 3


def measure(name: str, case: Path) -> None:
    timings = []
    for _ in range(RUNS + 1):  # the first compiles
        start = time.perf_counter()
        command = [sys.executable, "-m", "tubefin", "run", case, "--json"]
        child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        result = json.loads(child.stdout.read())
        megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / 1024
        timings.append(time.perf_counter() - start)
    print(
        f"| {name} | {result['model']} | {result['mesh']['unknowns']:,} | {min(timings[1:]):.1f} | {megabytes:.0f} |",
        flush=True,
    )


def main() -> None:
    print("| Case | Model | Unknowns | Seconds | MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        measure("8 fins at 30°, Re 500", tubefin.new(Path(scratch, "helical.toml")))
        for name in ("olivier-e1", "olivier-e2", "snider-3"):
            measure(f"`{name}`, Re 500", tubefin.new(Path(scratch, f"{name}.toml"), specimen=name))
        for name, specimen in tubefin.specimens().items():
            if specimen.kind != "plain-tube":
                case = Path(scratch, "metal.toml")
                tables = (
                    "[fluid]\ntemperature = 300\n[thermal]\nfilm_coefficient = 1000\nwall_temperature = 350"
                )
                case.write_text(f'[geometry]\nspecimen = "{name}"\n{tables}')
                measure(f"`{name}`", case)


if __name__ == "__main__":
    main()
