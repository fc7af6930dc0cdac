"""The Python twin of `tubefin reduce`."""

import json
from pathlib import Path

import numpy as np

from ..cases.reader import CaseLike, tables_of
from ..errors import InputError
from ..files import PathLike, require_writable, staged
from .analysis import analyse
from .bench import Bench
from .reduction import Reduction, table_text

TABLE, RECORD, POINTS, WILSON = "reduced.csv", "reduction.json", "reduced.png", "wilson.png"


def reduce(
    case: CaseLike, data: PathLike, out: PathLike | None = None, *, method: str | None = None
) -> Reduction:
    """Reduce a rig's CSV or xlsx file to Re, f and Nu, for the tube and fluids of a case.

    `method` replaces `rig.method`; without either, the file's columns decide. With `out`, write `reduced.csv`,
    `reduction.json` and pictures there. Raises InputError, also for data that cannot determine the constants of
    a Wilson plot. Doubts about particular rows are in the result's `warnings`.
    """
    tables = tables_of(case)
    if method is not None:
        tables["rig"] = tables.get("rig", {}) | {"method": method}
    with np.errstate(all="ignore"):  # what cannot be known is NaN, and is reported by its row
        bench = Bench.read(tables, data)
        if out is not None:
            if (Path(out) / TABLE).exists() and (Path(out) / TABLE).samefile(data):
                raise InputError(str(data), "would be replaced by the result. Choose another folder for it.")
            require_writable(Path(out))
        reduction = analyse(bench)
    if out is not None:
        _save(reduction, Path(out))
    return reduction


def _save(reduction: Reduction, directory: Path) -> None:
    from .plots import plot_points, plot_wilson

    with staged(directory) as scratch:
        (scratch / TABLE).write_text(table_text(reduction), encoding="utf-8")
        (scratch / RECORD).write_text(json.dumps(reduction.to_dict(), indent=2) + "\n", encoding="utf-8")
        plot_points(reduction, scratch / POINTS)
        if reduction.wilson:
            plot_wilson(reduction, scratch / WILSON)
        elif (directory / RECORD).exists():
            (directory / WILSON).unlink(missing_ok=True)
