"""A saved fit: its file, and the [solver] keys that take one."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tubefin.validation.power_law import FORMAT, PowerLaw

from ..errors import InputError
from ..files import read_text

KEYS = ("fanning_fit", "nusselt_fit")
MOST_BYTES = 100_000


def read_fit(given: Any) -> PowerLaw:
    """The fit in a file, or in a table with the file's keys. Raises InputError."""
    if isinstance(given, PowerLaw):
        return given
    if not isinstance(given, str | os.PathLike | Mapping):
        raise InputError(
            "fit", f'{given!r} is not a fit. Name the file that `tubefin fit` wrote, like "nusselt.json".'
        )
    label = "fit" if isinstance(given, Mapping) else str(given)
    text = None if isinstance(given, Mapping) else read_text(Path(given), MOST_BYTES)
    try:
        stored = given if text is None else json.loads(text)
        assert isinstance(stored, Mapping)
        if "exponents" not in stored:
            raise KeyError
        if stored["format"] <= FORMAT:
            return PowerLaw.model_validate(stored)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"])) or "its variables"
        raise InputError(label, f"is damaged at {place}. Run `tubefin fit` again.") from None
    except (ValueError, TypeError, KeyError, AssertionError, RecursionError):
        raise InputError(label, "is not a tubefin fit, or is damaged. `tubefin fit` writes one.") from None
    raise InputError(label, f"has format {stored['format']}, from a later tubefin. Upgrade to read it.")


def beside(folder: Path, tables: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """A case file's tables, with the fits that it names looked for from its own folder."""
    solver = tables.get("solver", {})
    found = {key: str(folder / solver[key]) for key in KEYS if isinstance(solver.get(key), str)}
    return tables | {"solver": solver | found} if found else tables
