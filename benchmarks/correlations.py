"""Time every correlation on a million points, with all its numerical inputs as arrays.

Run `python benchmarks/correlations.py`. It takes about half a minute, and fails if any takes over a second.
The times are processor time, so that other work on the machine does not count.
"""

import time
import timeit
from functools import partial

import numpy as np

from tubefin.validation.correlations import CORRELATIONS, Correlation

POINTS = 1_000_000


def seconds(correlation: Correlation, scatter: np.ndarray) -> float:
    """The best of three calls with their range checks, for the slowest word that the formula accepts."""
    correlation(**correlation.example)  # does the late imports
    defaults = {item.name: item.default for item in correlation.variables if item.default is not None}
    inputs = {
        name: value if isinstance(value, str) else value * scatter
        for name, value in (defaults | dict(correlation.example)).items()
    }
    words = [
        {item.name: word} for item in correlation.variables if not item.optional for word in item.choices
    ]
    return max(
        min(timeit.repeat(partial(correlation, **inputs | word), timer=time.process_time, number=1, repeat=3))
        for word in words or [{}]
    )


def main() -> None:
    scatter = np.random.default_rng(0).uniform(0.5, 1.0, POINTS)
    times = {name: seconds(correlation, scatter) for name, correlation in CORRELATIONS.items()}
    for name in sorted(times, key=times.__getitem__):
        print(f"{name:34}{times[name]:7.3f} s")
    print(f"{len(times)} correlations, median {np.median(list(times.values())):.3f} s")
    if max(times.values()) > 1:
        raise SystemExit("The slowest took over a second.")


if __name__ == "__main__":
    main()
