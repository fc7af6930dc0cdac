"""The Python twin of `tubefin validate`."""

from collections.abc import Callable, Sequence
from pathlib import Path

from tubefin.validation.studies import STUDIES

from ..cases.table import known_name
from ..errors import InputError
from ..files import PathLike, require_writable
from .judging import judge
from .report import Report
from .running import run_missing
from .store import CASES, Store
from .writing import claim, refresh_readme, write_page


def validate(
    out: PathLike = "results/validation",
    *,
    full: bool = False,
    only: str | Sequence[str] | None = None,
    report_only: bool = False,
    fresh: bool = False,
    docs: PathLike | None = None,
    progress: Callable[[str], None] | None = None,
) -> Report:
    """Run the studies of verification and validation, and write `validation.md` with its parity plots.

    Solves the quick cases, or with `full` all, of the studies named in `only` or else of every study. Each is
    stored in `out` as it ends, and is not solved again unless `fresh`. `report_only` solves nothing. The report
    covers all that `out` holds, and its `passed` is False if a verification there fails. It is written to `out`,
    or to `docs`, which also refreshes the marked table in the README beside that folder.
    """
    names = [only] if isinstance(only, str) else only or STUDIES
    chosen = {(known := known_name("only", name, STUDIES)): STUDIES[known] for name in names}
    store, folder = Store(Path(out)), Path(out if docs is None else docs)
    if report_only:
        for key, given in (("full", full), ("only", only), ("fresh", fresh)):
            if given:
                raise InputError(key, "chooses what to solve, and a report alone solves nothing. Drop one.")
        store.require_results()
    else:
        require_writable(store.folder / CASES)
    claim(folder)
    if not report_only:
        run_missing(store, chosen.values(), full, fresh, progress or (lambda text: None))
    report = judge(store, STUDIES.values())
    write_page(report, folder)
    if docs is not None:
        refresh_readme(report, folder)
    return report
