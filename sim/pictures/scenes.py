"""What each view of a result shows."""

from ..cases.geometry import Geometry
from ..result import Result
from ..summary import title
from .conduction_views import cell_panels, metal_tube_panel
from .marched_views import stack_panel, station_panels
from .panel import Panel
from .section_views import section_panels
from .tube_view import twisted_tube_panel


def panels_of(result: Result, view: str) -> list[Panel]:
    """The main panel of one of the result's views, then any close-up."""
    fields = result.fields
    assert fields is not None
    shape = Geometry.read(result.case["geometry"]).shape
    caption = f"{title(result)}\nRoot diameter {shape.diameter * 1e3:.4g} mm"
    if result.conduction and view in ("tube", "flux"):
        return [metal_tube_panel(fields, shape, view, caption)]
    if fields.cell_type != "triangle6":
        return cell_panels(fields, shape, caption)
    if result.model in ("developing", "fully-developed-mixed"):
        return [stack_panel(fields, caption)] if view == "tube" else station_panels(fields, view, caption)
    if view == "tube":
        return [twisted_tube_panel(fields, shape, result.dimensional.decay_length, caption)]
    return section_panels(fields, view, caption)
