"""Refinement to a tolerance, and the estimate of what error is left."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

LEAST_ERROR = 1e-5
"""No smaller error is claimed: iterations and rounding end near here."""
COARSE_FAILURES = 3
"""How many of the coarsest meshes may be too coarse to have a solution."""


class NotConvergedError(RuntimeError):
    """A solve that did not reach its tolerance. It has no result. `remedy` is what may give one."""

    def __init__(
        self, *arguments: object, remedy: str = "a larger solver.tolerance or a slower flow"
    ) -> None:
        super().__init__(*arguments)
        self.remedy = remedy


class ReverseFlowError(NotConvergedError):
    """A flow that turns back, at `position` diameters from its inlet if it has one, and so cannot be marched."""

    def __init__(self, position: float | None) -> None:
        super().__init__(position)
        self.position = position


class Solution(Protocol):
    """What refinement needs to know of the solution on one mesh."""

    @property
    def unknowns(self) -> int: ...

    @property
    def quantities(self) -> dict[str, float]:
        """The figures whose relative error is controlled."""


@dataclass(frozen=True)
class Refined[S: Solution]:
    """The solution on the finest mesh, and the estimated relative error of each of its quantities."""

    solution: S
    errors: dict[str, float]
    level: int


def estimate_error(values: Sequence[float]) -> float:
    """A bound on the relative error of the last of a quantity's values on three or more finer meshes.

    If each refinement at least halves the error, then the last change exceeds what is left, and so does half
    the change before it. The two are added, because two meshes may agree by chance. Fine meshes cut the
    changes fivefold. Below threefold they are too coarse for that argument, and the bound is twice their sum.
    """
    before, last = abs(values[-2] - values[-3]), abs(values[-1] - values[-2])
    bound = last + before / 2 if last <= before / 3 else 2 * (last + before)
    return max(bound / abs(values[-1]), LEAST_ERROR)


def refine[S: Solution](
    solve: Callable[[int, S | None], S],
    tolerance: float,
    most_unknowns: int,
    progress: Callable[[str], None] | None = None,
) -> Refined[S]:
    """Call `solve(level, coarser solution)` on finer meshes until each quantity is within `tolerance`."""
    history: list[dict[str, float]] = []
    solution = None
    for level in itertools.count():
        coarser = solution
        try:
            solution = solve(level, coarser)
        except NotConvergedError as error:
            if level >= COARSE_FAILURES or (isinstance(error, ReverseFlowError) and level and not history):
                raise
            history, solution = [], None
            continue
        history.append(solution.quantities)
        state = "three meshes are needed for an error estimate"
        if len(history) >= 3:
            errors = {name: estimate_error([row[name] for row in history]) for name in history[-1]}
            worst = max(errors, key=errors.__getitem__)
            if all(error <= tolerance for error in errors.values()):
                return Refined(solution, errors, level)
            state = f"the error of {worst} is about {errors[worst]:.2g}, above the tolerance {tolerance:g}"
        if progress:
            progress(f"{solution.unknowns:,} unknowns: {state}")
        growth = max(solution.unknowns / coarser.unknowns, 2.0) if coarser else 2.0
        if growth * solution.unknowns > most_unknowns:
            break
    raise NotConvergedError(
        f"With {solution.unknowns if solution else 0:,} unknowns {state}, and a finer mesh would pass the "
        f"limit of {most_unknowns:,}."
    )


def require_balance(imbalance: float, tolerance: float) -> None:
    """Refuse a solution that does not conserve heat, which only a failed linear solve can give."""
    if not imbalance <= tolerance:
        raise NotConvergedError(f"The energy balance is out by {imbalance:.2g}.")
