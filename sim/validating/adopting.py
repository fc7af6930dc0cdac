"""Taking into the store what was computed elsewhere, such as under `mpiexec` or on a larger machine."""

from pathlib import Path
from typing import Any

from tubefin.validation.studies import STUDIES
from tubefin.validation.studies.study import Tables

from ..cases.case import Case
from ..errors import InputError
from ..files import PathLike
from ..result import Result, versions
from ..storage import read_result
from .store import Failure, Store


def adopt(out: PathLike, result: Result | PathLike) -> str:
    """Store a result, or that of a folder or file, and say which study's case it is. Raises InputError if none."""
    result = result if isinstance(result, Result) else read_result(Path(result))
    if (version := result.versions.get("tubefin")) != versions()["tubefin"]:
        raise InputError("result", f"is from tubefin {version}, not this one. Run its case again.")
    return _keep(Store(Path(out)), result.case, result)


def adopt_unconverged(out: PathLike, case: Tables, message: str) -> str:
    """The same for a case that ended in a NotConvergedError with this message."""
    return _keep(Store(Path(out)), case, Failure(status="not converged", message=message))


def _keep(store: Store, case: Tables, outcome: Result | Failure) -> str:
    runs = {f"{study.name}: {run.label}": run.case for study in STUDIES.values() for run in study.runs}
    place = store.place(case)
    for name, tables in runs.items():
        if store.place(tables) == place:
            store.save(case, outcome)
            return name
    given = _dotted(case)
    differences = {name: {key for key, _ in given ^ _dotted(tables)} for name, tables in runs.items()}
    nearest = min(differences, key=lambda name: len(differences[name]))
    keys = ", ".join(sorted(differences[nearest]))
    raise InputError("case", f'is in no study. The nearest is "{nearest}", which differs in {keys}.')


def _dotted(case: Tables) -> set[tuple[str, Any]]:
    tables = Case(**case).to_dict()
    return {(f"{name}.{key}", str(value)) for name, table in tables.items() for key, value in table.items()}
