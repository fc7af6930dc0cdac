"""A view of a result as a pyvista plotter, ready to show or save."""

from typing import Any

import pyvista as pv

from tubefin.geometries.mesh import REGIONS

from ..cases.geometry import Geometry
from ..result import Result
from ..summary import title
from .colours import FONT
from .section_views import draw_section
from .tube_view import draw_twisted_tube

HEIGHT = 900


def scene(result: Result, view: str, off_screen: bool, single: bool = False) -> Any:
    """The plotter of one of the result's views. `single` leaves out the close-up, for viewers with one camera."""
    fields = result.fields
    assert fields is not None
    shape = Geometry.read(result.case["geometry"]).shape
    close_up = view != "tube" and not single and bool((fields.regions == REGIONS["fin"]).any())
    plotter = pv.Plotter(
        off_screen=off_screen,
        shape=(1, 1 + close_up),
        window_size=[1600 if close_up or view == "tube" else HEIGHT, HEIGHT],
        border=False,
        theme=pv.themes.DocumentTheme(),
        title="tubefin",
    )
    size = f"{shape.diameter * 1e3:.4g} mm at the root"
    if view == "tube":
        length = draw_twisted_tube(plotter, fields, shape, result.dimensional.decay_length)
        size += f", {length * 1e3:.3g} mm long" + ("; flow to the right" if result.nominal.reynolds else "")
    else:
        draw_section(plotter, fields, view, close_up=False)
    plotter.add_text(f"{title(result)}\n{size}", position="upper_left", font_size=11, color=FONT["color"])
    if close_up:
        plotter.subplot(0, 1)
        draw_section(plotter, fields, view, close_up=True)
    return plotter
