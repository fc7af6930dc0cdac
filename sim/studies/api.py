"""The Python twins of the commands."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tubefin.validation.correlations import Correlation
from tubefin.validation.power_law import PowerLaw

from ..cases.correlations import find_correlation
from ..cases.fits import read_fit
from ..cases.reader import CaseLike
from ..cases.units import to_si
from ..errors import InputError
from ..files import PathLike, staged
from .check_case import case_for
from .checking import OUTPUTS, run_check
from .fitting import fit_rows, save_fit
from .measured import read_measured
from .plan import read_plan
from .report import cautions
from .runner import Effort
from .store import INDEX, Store
from .sweeping import RESULTS, run_sweep, store_in
from .table import Row, read_table
from .verdict import Check

if TYPE_CHECKING:
    import pandas


def sweep(
    case: CaseLike,
    out: PathLike | None = None,
    *,
    vary: Mapping[str, Any] | None = None,
    measured: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: Callable[[str], None] | None = None,
) -> "pandas.DataFrame":
    """Answer a case at each point of its [sweep] table, or of `vary`, which has the same keys.

    Returns a row for each point, in SI, with the units in `attrs["units"]`. Only a row whose `status` is "ok"
    is an answer: "doubtful" and "failed" ones have a `reason`. With `out`, each point is stored there as it
    finishes and is not computed again unless `fresh`, and `results.csv` and `report.html` are written. The
    points run on `workers` local processes, one for each core by default, or on the Dask `scheduler` at that
    address. `measured` is a file of points to lay over the report's curves.
    """
    effort = Effort(workers, scheduler, fresh, progress)
    name = Path(case).stem if isinstance(case, str | os.PathLike) else ""
    table, _ = run_sweep(read_plan(case, vary), out, measured, effort, name)
    if any(row["status"] != "ok" for row in table.rows):
        warnings.warn(f"Not every point is ok: see the status column. {cautions(table)[0]}", stacklevel=2)
    return table.frame()


def check(
    correlation: PathLike | Correlation | PowerLaw,
    case: CaseLike,
    variable: str,
    values: Sequence[Any] | Mapping[str, Any] | None = None,
    out: PathLike | None = None,
    *,
    uncertainty: float | str | None = None,
    measured: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Check:
    """Simulate a case or a named specimen inside and beyond a correlation's measured range of one variable.

    `correlation` is a name, a fit or a fit's file. `values` are a list or a range, as in a sweep. `uncertainty`
    replaces the correlation's own. With `out`, the points are stored there, beside `check.png` and
    `check.json`. Print the result for its sentences.
    """
    effort, found = Effort(workers, scheduler, fresh, progress), find_correlation(correlation)
    share = None if uncertainty is None else _share(uncertainty)
    base, measurements = case_for(found, case), read_measured(Path(measured)) if measured else []
    with store_in(out) as store:
        verdict = run_check(found, base, variable, values, share, measurements, store, effort)
    if out is not None:
        from .check_plot import plot_check

        with staged(Path(out)) as scratch:
            (scratch / OUTPUTS[0]).write_text(verdict.model_dump_json(indent=2) + "\n", encoding="utf-8")
            plot_check(verdict, scratch / OUTPUTS[1])
    return verdict


def fit(
    sweep: "PathLike | pandas.DataFrame",
    quantity: str | None = None,
    variables: Sequence[str] | None = None,
    out: PathLike | None = None,
    *,
    doubtful: bool = False,
) -> PowerLaw:
    """Fit a power law for "nusselt" or "fanning" to a sweep's folder, or to any rows of its DataFrame.

    The `variables` are dimensionless, and by default those that stand for the swept keys. Points outside their
    model's validity are left out, unless `doubtful`. `out` is a .json file to save the fit in.
    """
    law = fit_rows(_rows(sweep), quantity, variables, doubtful, None if out is None else Path(out).stem)
    if out is not None:
        save_fit(law, Path(out))
    return law


def load_fit(path: PathLike) -> PowerLaw:
    """The fit that `fit` saved in a file."""
    return read_fit(path)


def _rows(sweep: Any) -> list[Row]:
    if isinstance(sweep, str | os.PathLike):
        if Path(sweep).is_file() and Path(sweep).name not in (INDEX, RESULTS):
            raise InputError(str(sweep), "is a file. Give the folder that `tubefin sweep` wrote.")
        store = Store(Path(sweep).parent if Path(sweep).is_file() else Path(sweep))
        return read_table(store, store.index()).rows
    if not {"status", "model", "origin", "kind", "reason"} <= set(getattr(sweep, "columns", ())):
        raise InputError("sweep", "is neither a sweep's folder nor its DataFrame with all its columns.")
    return [row.dropna().to_dict() for _, row in sweep.iterrows()]


def _share(uncertainty: float | str) -> float:
    try:
        if 0 <= (share := to_si(uncertainty, "number")) < 1:
            return share
    except ValueError:
        pass
    raise InputError("uncertainty", f'{uncertainty!r} is not a share from 0 to 1. Write 0.1 or "10%".')
