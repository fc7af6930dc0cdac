"""A view that the user can turn: in a notebook's cell, or in a window."""

import html
import importlib
import sys
import tempfile
from pathlib import Path

from ..result import Result
from .drawing import draw_files


def show_interactive(result: Result, view: str) -> None:
    """A notebook gets the self-contained page, which needs no server and stays in the saved notebook."""
    if "ipykernel" not in sys.modules:
        from .scenes import scene

        scene(result, view, off_screen=False).show()
        return
    with tempfile.TemporaryDirectory() as scratch:
        draw_files(result, Path(scratch), {view: "view.html"})
        page = html.escape((Path(scratch) / "view.html").read_text(encoding="utf-8"))
    frame = f'<iframe srcdoc="{page}" style="width:100%;height:600px;border:0"></iframe>'
    importlib.import_module("IPython.display").display_html(frame, raw=True)
