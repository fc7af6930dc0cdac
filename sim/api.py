"""The Python twins of the commands."""

import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from tubefin.validation.correlations import CORRELATIONS, Correlation
from tubefin.validation.specimens import SPECIMENS
from tubefin.validation.specimens.specimen import Specimen

from .cases.case import Case, inputs_of
from .cases.correlations import find_correlation
from .cases.geometry import Geometry
from .cases.inputs import Inputs, required_table
from .cases.reader import CaseLike, read_tables, tables_of
from .cases.table import known_name
from .errors import InputError, PictureError, as_input_error, under_geometry
from .files import PathLike, require_writable, staged
from .meshfile import as_meshio, file_format, shape_mesh, write_mesh
from .models.choice import answer
from .models.worth import Worth, worth
from .pictures.drawing import CURVES, VIEWS, draw_files, has_display, sector_note, views_of
from .ranks import together
from .result import Result
from .starter import starter_case
from .storage import read_result, save_result


def load_case(path: PathLike) -> Case:
    """The case in a TOML file."""
    return Case(**read_tables(Path(path)))


def load_result(path: PathLike) -> Result:
    """The result that `run` left in a folder, with its fields."""
    return read_result(Path(path))


def run(
    case: CaseLike,
    out: PathLike | None = None,
    *,
    pictures: bool = True,
    progress: Callable[[str], None] | None = None,
    mpi: bool = False,
) -> Result:
    """Answer a case, given as a Case, a dict of its tables or a TOML file.

    With `out`, write `result.json`, `fields.vtu` and pictures there. A picture that fails is only a warning.
    `progress` is called with a line of text as the solve goes on. Raises InputError before any solve, and
    NotConvergedError in place of a result that misses its tolerance. Doubts about the model's validity are in
    the result's `warnings`. With `mpi`, all ranks of `mpiexec` must call this with the same case: they share
    the work of a periodic module, and the first writes the files.
    """
    inputs = _inputs(case)
    if out is not None:
        require_writable(Path(out))
    report = progress or (lambda text: None)
    with under_geometry(), together(mpi) as first:
        result = answer(inputs, report)
    if out is not None and first:
        save_result(result, Path(out), outdated=[f"{view}.png" for view in (*VIEWS, "exchanger")])
        if note := sector_note(result):
            warnings.warn(note, stacklevel=2)
        if pictures and (names := {view: f"{view}.png" for view in views_of(result)}):
            report("drawing pictures")
            try:
                draw_files(result, Path(out), names)
            except (PictureError, InputError) as error:
                warnings.warn(f"{error} The result is saved; `tubefin view` draws it later.", stacklevel=2)
    return result


def view(result: Result | PathLike, out: PathLike | None = None, *, show: str = "tube") -> Path | None:
    """Show a result, or the folder of one: to a PNG or HTML file `out`, else in a notebook or a window.

    Without a display, a folder's picture goes to a PNG file in it. Returns the file written, if any.
    """
    folder = None
    if not isinstance(result, Result):
        folder = Path(result) if Path(result).is_dir() else Path(result).parent
        result = load_result(result)
    if (note := sector_note(result)) and show not in views_of(result):
        raise InputError("show", f"{show} cannot be shown. {note}")
    if not (views := views_of(result)):
        reason = "its fields.vtu is missing" if result.mesh else "correlations and ratings have none"
        raise InputError("result", f"has no fields to show: {reason}.")
    show = known_name("show", "metal" if show == "temperature" and result.conduction else show, views)
    if out is None and show not in CURVES and ("ipykernel" in sys.modules or has_display()):
        from .pictures.interactive import show_interactive

        show_interactive(result, show)
        return None
    if out is None and folder is None:
        raise InputError("out", 'this view cannot open in a window here. Give a file, like out="tube.png".')
    path = Path(out) if out is not None else Path(folder or "") / f"{show}.png"
    draw_files(result, path.parent, {show: path.name})
    return path


def mesh(case: CaseLike, out: PathLike | None = None, *, level: int = 1, sector: bool = False) -> Any:
    """A case's mesh in metres, as a `meshio.Mesh` with named regions. Only `[geometry]` is read.

    With `out`, also write it in the format of that file's suffix. Each `level` has cells 1.5 times smaller than
    the one before. `sector` gives the one sector that the solver uses in place of the whole section.
    A shape that varies along the tube gives its repeating cell.
    """
    shape = Geometry.read(required_table(tables_of(case), "geometry")).shape
    if out is not None:
        file_format(Path(out))
    with under_geometry():
        made = shape_mesh(shape, level, sector)
    for loss in write_mesh(made, shape.diameter, Path(out)) if out is not None else ():
        warnings.warn(loss, stacklevel=2)
    return as_meshio(made, shape.diameter)


def new(path: PathLike = "case.toml", *, kind: str | None = None, specimen: str | None = None) -> Path:
    """Write a commented case for a kind of geometry or a specimen. An existing file is never replaced."""
    file = Path(path)
    if kind is not None and specimen is not None:
        raise InputError("kind", "is given together with specimen. Keep one of them.")
    text = starter_case(file.name, kind, specimen)
    if file.exists():
        raise InputError(str(file), "exists already. Choose another name, or remove it first.")
    with staged(file.parent) as scratch:
        (scratch / file.name).write_text(text, encoding="utf-8")
    return file


def specimens() -> dict[str, Specimen]:
    """The measured tubes, by the name that `geometry.specimen` takes."""
    return dict(SPECIMENS)


def correlations() -> dict[str, Correlation]:
    """The published correlations by name. Call one with its variables, as numbers or arrays."""
    return dict(CORRELATIONS)


def plot_correlation(name: str, out: PathLike, *, against: str | None = None, **values: Any) -> Path:
    """Plot a correlation to a PNG, SVG or PDF file, against its first variable unless another is named.

    `values` replace those of its example. For the variable on the axis, give (lowest, highest).
    """
    from .pictures import correlation_plot

    correlation = find_correlation(name)
    with as_input_error():
        correlation_plot.plot_correlation(correlation, Path(out), against, values)
    return Path(out)


def criteria(case: CaseLike, reynolds: Sequence[float] | None = None) -> list[Worth]:
    """Bergles's criteria R2 to R5: a finned case over the same without fins, at its own or these nominal Re."""
    return worth(_inputs(case), reynolds)


def _inputs(case: CaseLike) -> Inputs:
    return inputs_of(case if isinstance(case, Case) else Case(**tables_of(case)))
