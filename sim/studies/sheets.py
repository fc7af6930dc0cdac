"""What a study reads from a spreadsheet: the rows of a sweep, and measured points to lay over it."""

import csv
import math
import os
import re
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files import read_text
from ..rig.cells import is_blank
from ..rig.grid import MOST_BYTES, read_grids
from ..rig.sheet import Column, Sheet, read_sheet
from .axes import Changes, require_few
from .keys import Key, find_key

MEASURED = {
    "reynolds": ("reynolds", "re"),
    "fanning": ("fanning",),
    "nusselt": ("nusselt", "nu"),
    "prandtl": ("prandtl", "pr"),
    **{f"{name}_uncertainty": (f"{name}_uncertainty",) for name in ("reynolds", "fanning", "nusselt")},
}
ASIDES = ("label", "note", "comment", "remark", "id", "run", "design")
"""Headings of columns that are for people."""

type Measurement = dict[str, float | None]
"""Has every key of MEASURED, on the nominal basis. Uncertainties are relative."""


def read_rows(given: Any, folder: Path) -> list[Changes]:
    """A point for each row of a file, a DataFrame or a list of tables. A blank leaves the case's own value."""
    if isinstance(given, str | os.PathLike):
        try:
            sheet = _sheet(folder / given)
        except InputError as error:
            if "holds no table" in error.problem and (rows := _listed_rows(folder / given)):
                return rows
            raise
        return _file_rows(sheet)
    records = given.to_dict("records") if hasattr(given, "columns") else given
    if (
        not isinstance(records, list | tuple)
        or not records
        or not all(isinstance(r, Mapping) for r in records)
    ):
        raise InputError("sweep.rows", 'is neither a file, like "designs.csv", nor a list of tables.')
    require_few("sweep.rows", len(records))
    return [dict(_record(record)) for record in records]


def read_measured(path: Path) -> list[Measurement]:
    """The rows that have a Reynolds number, and f or Nu. Raises InputError."""
    sheet = _sheet(path)
    columns = {name: sheet.column(*spellings) for name, spellings in MEASURED.items()}
    if not columns["reynolds"] or not (columns["fanning"] or columns["nusselt"]):
        found = ", ".join(column.name[:30] for column in sheet.columns[:12])
        raise InputError(str(path), f"needs the columns reynolds, and fanning or nusselt. It has {found}.")
    require_few(str(path), len(sheet.rows))
    values = {
        name: _measured(name, column) if column else [None] * len(sheet.rows)
        for name, column in columns.items()
    }
    rows = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    if not (whole := [row for row in rows if row["reynolds"] and (row["fanning"] or row["nusselt"])]):
        raise InputError(str(path), "has no row with both a Reynolds number and f or Nu.")
    if len(whole) < len(rows):
        warnings.warn(
            f"{path}: rows without Re, or without f and Nu, are left out: {len(rows) - len(whole)}.",
            stacklevel=2,
        )
    return whole


def _sheet(path: Path) -> Sheet:
    sheet = read_sheet(path)
    for note in sheet.notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return sheet


def _measured(name: str, column: Column) -> list[float | None]:
    numbers, uncertainty = column.numbers(), name.endswith("uncertainty")
    for cell, number in zip(column.cells, numbers, strict=True):
        if number is not None and (number < 0 or (number == 0 and not uncertainty)):
            raise column.error(f"{number:g} is not above zero. Correct it, or leave it blank.", cell.row)
    given = [number for number in numbers if number is not None]
    if uncertainty and given and min(given) >= 1:
        raise column.error("it is relative, so 5 % is 0.05. For percentages, add [%] to the heading.")
    return numbers


def _record(record: Mapping[str, Any]) -> Iterable[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, Mapping):  # a dotted key without quotes
            yield from _record({f"{name}.{inner}": item for inner, item in value.items()})
        elif value is not None and not (isinstance(value, float) and math.isnan(value)):
            key = find_key(name)
            yield key.name, key.read(value)


def _file_rows(sheet: Sheet) -> list[Changes]:
    require_few(str(sheet.path), len(sheet.rows))
    columns: dict[str, list[Any]] = {}
    for column in sheet.columns:
        if column.name.lower().removesuffix("s") in ASIDES:
            continue
        try:
            key = find_key(column.name)
        except InputError as error:
            raise column.error(
                f'it {error.problem} A column headed "label" or "note" is passed over.'
            ) from None
        if key.name in columns:
            raise column.error(f"{key.name} is given twice. Keep one.")
        columns[key.name] = _cells(key, column)
    rows = zip(*columns.values(), strict=True)
    return [
        {name: value for name, value in zip(columns, row, strict=True) if value is not None} for row in rows
    ]


def _listed_rows(path: Path) -> list[Changes]:
    """One column, or names alone, which no table of measurements is. The headings are in the first row."""
    grid = read_grids(path)[0]
    lines = [[str(value) for value in row] for row in grid.rows.values()]
    if grid.delimiter and (text := read_text(path, MOST_BYTES).strip().split("\n")):
        mark = next((mark for mark in "\t;," if mark in text[0]), "\t")
        lines = [row for row in csv.reader(text, delimiter=mark) if "".join(row).strip()]
    rows = []
    for line in lines[1:]:
        if "".join(line[len(lines[0]) :]).strip():
            raise InputError(str(path), f'the row "{line[0][:40]}" has more cells than there are headings.')
        row = {}
        for heading, cell in zip(lines[0], line, strict=False):
            name, unit, *_ = (*re.split(r"\s*[\[(]", re.sub(r"[\])]$", "", heading.strip()), maxsplit=1), "")
            if name.lower().removesuffix("s") not in ASIDES and not is_blank(cell := cell.strip()):
                key = find_key(name)
                if (
                    key.kind not in (None, "number", "angle")
                    and not unit
                    and cell[0].isdigit()
                    and cell[-1].isdigit()
                ):
                    raise InputError(
                        str(path), f"no unit is stated for {name}. Add it to the heading, in brackets."
                    )
                row[key.name] = key.read(f"{cell} {unit}" if key.kind and cell[-1].isdigit() else cell)
        rows.append(row)
    return rows


def _cells(key: Key, column: Column) -> list[Any]:
    texts = [None if is_blank(text) else text for text in column.texts()]
    named = key.name == "geometry.material" and any(text and text[0].isalpha() for text in texts)
    values: list[Any] = texts
    if named:
        values = [f"{text} {column.unit}" if text and text[0].isdigit() else text for text in texts]
    elif key.kind:
        unitless = (
            key.kind == "angle" and not column.unit and not any(t and not t[-1].isdigit() for t in texts)
        )
        values = column.numbers("number" if unitless else key.kind)
        values = [key.written(value) for value in values]
    read = []
    for cell, value in zip(column.cells, values, strict=True):
        try:
            read.append(None if value is None else key.read(value))
        except InputError as error:
            raise column.error(error.problem, cell.row) from None
    return read
