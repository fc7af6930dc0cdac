"""Developing laminar mixed convection, refined to a tolerance across the tube, round it and along it."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tubefin.geometries.mesh import Floats
from tubefin.geometries.section_mesh import section_mesh
from tubefin.geometries.wedge import Sectioned

from .convergence import (
    COARSE_FAILURES,
    NotConvergedError,
    Refined,
    ReverseFlowError,
    refine,
    require_balance,
)
from .gravity_section import GravitySection
from .marching import March, developed, march
from .marching_means import Marched
from .marching_problem import Problem, Snapshot
from .marching_section import MarchingSection
from .newton import Newton

MOST_UNKNOWNS = 300_000
"""Where gravity turns, each counts for a quarter of the number of samples, as it is tied to them all."""
SAMPLES = (9, 13, 17, 23, 31)
MOST_HALVINGS = 3
BALANCE = 1e-3

type Progress = Callable[[str], None]


@dataclass(frozen=True)
class Solution:
    """The march on the finest mesh, with estimated relative errors."""

    marched: Marched
    level: int
    across: dict[str, float]
    """Of each quantity, from the mesh of the section and the number of its samples."""
    along: dict[str, float]
    """Of each quantity, from the steps."""
    local: dict[str, Floats]
    """Of the local `nusselt` and `fanning` at each station, from both."""

    @property
    def errors(self) -> dict[str, float]:
        return {name: error + self.along[name] for name, error in self.across.items()}


def solve(problem: Problem, tolerance: float, progress: Progress) -> Solution:
    """Steps and samples are settled on the coarsest mesh, and then kept while the mesh is refined."""
    runs = _Runs(problem, tolerance, progress)
    level, coarse = runs.coarsest()
    round_error, sampled = dict.fromkeys(coarse.quantities, 0.0), coarse
    fewest, steps = coarse.section.samples, _stops(coarse)
    if runs.turning:
        more = (runs.march(level, samples, steps) for samples in SAMPLES if samples > fewest)
        coarse, sampled, round_error = _settled(coarse, more, tolerance, "round the tube")
    samples = coarse.section.samples

    def halvings(last: Marched) -> Iterator[Marched]:
        for _ in range(MOST_HALVINGS):
            stops = last.column("position")  # the first step's error goes as its square root
            last = runs.march(level, samples, sorted([*stops, stops[0] / 4, *(stops[1:] + stops[:-1]) / 2]))
            yield last

    base, halved, along = _settled(coarse, halvings(coarse), tolerance, "along the tube")
    meshes: list[Marched] = []

    def on_mesh(finer: int, coarser: Marched | None) -> Marched:
        meshes.append(runs.march(level + finer, samples, _stops(base)) if finer else base)
        return meshes[-1]

    spent = max(along[name] + round_error[name] for name in along)
    refined = refine(on_mesh, 0.95 * tolerance - spent, runs.most_unknowns(samples), progress)
    finest = refined.solution
    require_balance(finest.energy_imbalance, min(BALANCE, 0.05 * tolerance))
    pairs = (coarse, sampled), (base, halved), (finest, meshes[-2])
    local = {
        name: 2 * np.sum([_local_change(f"local_{name}", *pair, finest) for pair in pairs], axis=0)
        for name in ("nusselt", "fanning")
    }
    along = {name: error + finest.energy_imbalance for name, error in along.items()}
    across = {name: error + round_error[name] for name, error in refined.errors.items()}
    return Solution(finest, level + refined.level, across, along, local)


@dataclass(frozen=True)
class Developed:
    """The fully developed limit on one mesh."""

    problem: Problem
    section: GravitySection
    snapshot: Snapshot
    unknowns: int

    @property
    def quantities(self) -> dict[str, float]:
        station = self.snapshot.station
        one = Marched(self.problem, self.section, March([station, station], []), self.unknowns)
        return {"fanning": float(one.local_fanning[0]), "nusselt": float(one.local_nusselt[0])}


def solve_developed(problem: Problem, tolerance: float, progress: Progress) -> Refined[Developed]:
    """The limit far downstream under uniform flux, where the bulk has the inlet's temperature."""
    runs = _Runs(problem, tolerance, progress)

    def on_mesh(level: int, samples: int) -> Developed:
        on = runs.section(runs.first_level + level, samples)
        return Developed(problem, on.section, developed(on, runs.newton()), on.prolongation.shape[1])

    samples, round_error = 1, {"fanning": 0.0, "nusselt": 0.0}
    if runs.turning:
        more = (on_mesh(0, count) for count in SAMPLES)
        settled, _, round_error = _settled(next(more), more, tolerance, "round the tube")
        samples = settled.section.samples
    budget = tolerance - max(round_error.values())
    refined: Refined[Developed] = refine(
        lambda level, _: on_mesh(level, samples), budget, runs.most_unknowns(samples), progress
    )
    require_balance(abs(refined.solution.snapshot.station.imbalance), BALANCE)
    errors = {name: error + round_error[name] for name, error in refined.errors.items()}
    return Refined(refined.solution, errors, runs.first_level + refined.level)


class _Runs:
    """The marches of one problem."""

    def __init__(self, problem: Problem, tolerance: float, progress: Progress) -> None:
        self.problem, self.tolerance, self.progress = problem, tolerance, progress
        self.across = problem.pull[0] != 0
        self.turning = self.across and problem.twist != 0
        self.first_level = (
            0 if not self.across else -2 if problem.duct.fin_volume and not problem.uniform_inlet else -1
        )
        self._count = itertools.count(1)

    def newton(self) -> Newton:
        return Newton(min(self.tolerance / 100, 1e-4), patience=16 if self.turning else 10)

    def most_unknowns(self, samples: int) -> int:
        return int(MOST_UNKNOWNS / max(samples / 4, 1))

    def section(self, level: int, samples: int) -> MarchingSection:
        duct = self.problem.duct
        assert isinstance(duct, Sectioned)
        sector = section_mesh(duct, level, self.problem.layer)
        halved = self.across and not self.turning
        copies = sector.sectors / 2 if halved else samples
        if (unknowns := 3 * copies * len(sector.points)) > 2 * self.most_unknowns(samples):
            raise NotConvergedError(
                f"The section needs about {unknowns:,.0f} unknowns, which is past the limit."
            )
        return MarchingSection(
            self.problem, GravitySection.half(sector) if halved else GravitySection.sampled(sector, samples)
        )

    def march(self, level: int, samples: int, stops: Sequence[float] | float) -> Marched:
        on, number = self.section(level, samples), next(self._count)
        unknowns = on.prolongation.shape[1]

        def report(done: float) -> None:
            self.progress(f"march {number}, {unknowns:,} unknowns: {done:.0%} of the length")

        return Marched(self.problem, on.section, march(on, self.newton(), stops, report), unknowns)

    def coarsest(self) -> tuple[int, Marched]:
        """The first mesh that can be marched. Reverse flow is believed once two meshes in a row have it."""
        reversed_before = False
        for level in itertools.count(self.first_level):
            samples = SAMPLES[min(level - self.first_level, 1)] if self.turning else 1
            try:
                return level, self.march(
                    level, samples, min(self.tolerance * (2 if self.turning else 1), 0.05)
                )
            except NotConvergedError as error:
                reverse = isinstance(error, ReverseFlowError)
                if (reverse and reversed_before) or level >= self.first_level + COARSE_FAILURES - 1:
                    raise
                reversed_before = reverse
        raise AssertionError


def _stops(marched: Marched) -> list[float]:
    return list(marched.column("position"))


def _settled[S: (Marched, Developed)](
    first: S, finer: Iterator[S], tolerance: float, direction: str
) -> tuple[S, S, dict[str, float]]:
    """The first of a series whose errors take no more than a third of the tolerance; the next; and those errors.

    Each of the series is taken to have at most half the error of the one before.
    """
    for second in finer:
        errors = {
            name: 2 * abs(first.quantities[name] / value - 1) for name, value in second.quantities.items()
        }
        if max(errors.values()) <= tolerance / 3:
            return first, second, errors
        first = second
    raise NotConvergedError(
        f"The error {direction} stays near {max(errors.values()):.2g}, above its share of the tolerance."
    )


def _local_change(name: str, one: Marched, other: Marched, at: Marched) -> Floats:
    """How a local figure differs between two marches, at the stations of a third."""
    ours, theirs, wanted = (np.log(marched.column("position")) for marched in (one, other, at))
    return np.interp(
        wanted, ours, np.abs(np.interp(ours, theirs, getattr(other, name)) / getattr(one, name) - 1)
    )
