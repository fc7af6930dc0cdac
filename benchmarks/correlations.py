"""Time every correlation on a million points, with all its numerical inputs as arrays.

Run `python benchmarks/correlations.py`. It takes about half a minute, and fails if any takes over a second.
"""

import timeit

import numpy as np

from tubefin.validation.correlations import CORRELATIONS, Correlation

POINTS = 1_000_000


def seconds(correlation: Correlation, scatter: np.ndarray) -> float:
    """The best of three calls with their range checks, after one that does the late imports."""
    correlation(**correlation.example)
    inputs = {
        name: value if isinstance(value, str) else value * scatter
        for name, value in correlation.example.items()
    }
    return min(timeit.repeat(lambda: correlation(**inputs), number=1, repeat=3))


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
