"""Whole `tubefin sweep` processes: one worker against two, and memory over 1,000 points.

Under five minutes on two idle cores. `speed` or `memory` as an argument runs that part alone.
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

import tubefin

CASE = """
[geometry]
kind = "internal-fin-tube"
diameter = "20 mm"
fins = 8
fin_height = "3 mm"
fin_thickness = "1 mm"
helix_angle = {helix}
wall_thickness = "1 mm"
material = "copper"
[fluid]
name = "water"
temperature = "30 degC"
[flow]
reynolds = 500
gravity = 0
[thermal]
heat_flux = "2 kW/m^2"
[solver]
model = "fully-developed"
tolerance = {tolerance}
[sweep]
"flow.reynolds" = {{ from = 100, to = 1000, points = {flows}, spacing = "log" }}
{more}
"""
HELICAL = CASE.format(
    helix=30,
    tolerance=0.005,
    flows=5,
    more='"geometry.fins" = [6, 8, 12, 16, 20]\n"geometry.helix_angle" = [10, 20, 30, 40]',
)
STRAIGHT = CASE.format(
    helix=0,
    tolerance=0.05,
    flows=20,
    more='"geometry.fin_height" = { from = "1 mm", to = "3 mm", points = 50 }',
)


def sweep(text: str, workers: int) -> tuple[float, float, list[tuple[int, float, float]]]:
    """Wall and processor seconds; and now and then the points stored, the command's MB and its workers' largest."""
    with tempfile.TemporaryDirectory() as scratch:
        case, out = Path(scratch, "case.toml"), Path(scratch, "out")
        case.write_text(text)
        tubefin.run(case)  # compiles the forms
        words = [sys.executable, "-m", "tubefin", "sweep", case, "--out", out, "--workers", str(workers)]
        samples, start, before = [], time.perf_counter(), psutil.Process().cpu_times()
        command = psutil.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        while command.poll() is None:
            with suppress(psutil.Error):
                sizes = [process.memory_info().rss / 2**20 for process in (command, *command.children())]
                samples.append((len(list(out.glob("points/*.json"))), sizes[0], max(sizes[1:], default=0.0)))
            with suppress(psutil.TimeoutExpired):
                command.wait(0.5)
        seconds, after = time.perf_counter() - start, psutil.Process().cpu_times()
        print(f"{workers} worker(s): {command.stdout.readline().strip()}")
    used = after.children_user + after.children_system - before.children_user - before.children_system
    return seconds, used, samples


def speed() -> None:
    (one, one_used, _), (two, two_used, _) = sweep(HELICAL, 1), sweep(HELICAL, 2)
    print("| Workers | Seconds | Processor seconds |\n|---|---|---|")
    print(f"| 1 | {one:.1f} | {one_used:.1f} |\n| 2 | {two:.1f} | {two_used:.1f} |")
    print(f"Two workers are {one / two:.2f} times as fast as one.\n", flush=True)


def memory() -> None:
    seconds, _, samples = sweep(STRAIGHT, 2)
    print("| Points stored | Command, MB | Largest worker, MB |\n|---|---|---|")
    for count in (100, 250, 500, 750, 990):
        near = [sample for sample in samples if count - 50 <= sample[0] <= count]
        print(
            f"| {count} | {max(sample[1] for sample in near):.0f} | {max(sample[2] for sample in near):.0f} |"
        )
    print(
        f"{seconds:.0f} s. The command's peak, with the report: {max(sample[1] for sample in samples):.0f} MB."
    )


if __name__ == "__main__":
    for part in sys.argv[1:] or ("speed", "memory"):
        {"speed": speed, "memory": memory}[part]()
