"""The Python twin of `tubefin rate`."""

import time
from collections.abc import Callable
from pathlib import Path

from ..cases.exchanger_tables import TARGETS
from ..cases.reader import CaseLike, tables_of
from ..errors import InputError, NotConvergedError, under_geometry
from ..files import PathLike, require_writable
from ..pictures.drawing import VIEWS
from ..storage import save_result
from .double_pipe import DoublePipe
from .doubts import doubts
from .figures import finned_means, performance
from .rating import Rating
from .simulation import simulate
from .solve import Solution, require_one_phase, solve

PICTURE = "exchanger.png"


def rate(
    case: CaseLike,
    out: PathLike | None = None,
    *,
    duty: float | str | None = None,
    plain: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Rating:
    """Rate a double-pipe exchanger: the case's tube, between its `[fluid]` and its `[other_side]`.

    With a `duty`, here or in `[exchanger]`, find the length that gives it. `plain` also rates the tube without
    fins. With `out`, write `result.json` and `exchanger.png` there. Raises InputError or NotConvergedError;
    doubts about the correlations or the simulation are in the result's `warnings`.
    """
    start, tables = time.perf_counter(), tables_of(case)
    if duty is not None:
        kept = {key: value for key, value in tables.get("exchanger", {}).items() if key not in TARGETS}
        tables["exchanger"] = kept | {"duty": duty}
    pipe, report = DoublePipe.read(tables), progress or (lambda text: None)
    if plain and not pipe.finned.shape.fin_volume:
        raise InputError("geometry", "has no fins, so there is nothing to set beside a plain tube.")
    if out is not None:
        require_writable(Path(out))
    solution, runs = _solved(pipe, report)
    figures, beside = performance(pipe, solution, runs), None
    warnings = [*pipe.warnings, *doubts(pipe, solution)]
    if plain:
        try:
            bare = pipe.without_fins()
            found, runs = _solved(bare, report)
            beside = performance(bare, found, runs)
            warnings += doubts(bare, found, plain=True)
            if pipe.finned.given_film:
                warnings.append(
                    "Plain tube. It is rated with the film coefficient that was given for the fins."
                )
            elif pipe.finned.inputs.solver.fanning_fit or pipe.finned.inputs.solver.nusselt_fit:
                warnings.append(
                    "Plain tube. It is rated by correlations, which may count an entry region and buoyancy that "
                    "the finned tube's fit leaves out."
                )
        except (InputError, NotConvergedError) as error:
            warnings.append(f"The plain tube could not be rated. {error}")
    rating = Rating(
        exchanger=figures,
        plain=beside,
        warnings=warnings,
        **finned_means(pipe, solution, figures),
        seconds=time.perf_counter() - start,
    )
    if out is not None:
        from .plot import plot_temperatures

        save_result(rating, Path(out), outdated=[PICTURE, *(f"{view}.png" for view in VIEWS)])
        plot_temperatures(rating, Path(out) / PICTURE)
    return rating


def _solved(pipe: DoublePipe, progress: Callable[[str], None]) -> tuple[Solution, int]:
    with under_geometry():
        if pipe.simulated:
            return simulate(pipe, progress)
        try:
            solution = solve(pipe, pipe.finned.correlated)
        except InputError as error:
            if error.key != "solver.model":
                raise
            remedy = "A rating simulates only if solver.model names a simulation; or give exchanger.film_coefficient."
            raise InputError(error.key, f"{error.problem} {remedy}") from None
    require_one_phase(pipe, solution)
    return solution, 0
