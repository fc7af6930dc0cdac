"""Case files."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files import PathLike, read_text
from .case import Case, tidy_tables
from .fits import beside

MOST_BYTES = 1_000_000
TYPOGRAPHY = str.maketrans(
    "\u201c\u201d\u201e\u2018\u2019\u00a0\u202f\u3000\u2212", '"""\'\'   -', "\u200b\ufeff"
)
"""What word processors and web pages put in place of quotes, spaces and minus signs."""


type CaseLike = Case | Mapping[str, Any] | PathLike


def tables_of(case: CaseLike) -> dict[str, dict[str, Any]]:
    """The tables of a case, of a dict of them, or of a file."""
    if isinstance(case, Case):
        return case.to_dict()
    return tidy_tables(case) if isinstance(case, Mapping) else read_tables(Path(case))


def read_tables(path: Path) -> dict[str, dict[str, Any]]:
    """The tables of a TOML case file."""
    text = read_text(path, MOST_BYTES).translate(TYPOGRAPHY)
    try:
        return beside(path.parent, tidy_tables(tomllib.loads(text)))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(str(path), _explained(str(error), text)) from None


def _explained(message: str, text: str) -> str:
    lines = text.split("\n")
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    if not place:
        return f"is not TOML: {message[:80]}."
    number = int(place[1] or len(lines))
    line = lines[number - 1].strip()[:80]
    remedy = f"{message[: place.start()]}."
    if "overwrite" in message or "twice" in message:
        remedy = "It is given twice. Keep one."
    elif pair := re.fullmatch(r"""([\w.-]+)\s*[=:]\s*([^"'#\[{\s][^"'#]*?)\s*(#.*)?""", line):
        remedy = f'Write {pair[1]} = "{pair[2]}": names, and numbers with units, go in quotes.'
    return f"line {number}, `{line}`, is not TOML. {remedy}"
