"""Panels side by side in a pyvista plotter, for a window or a PNG file."""

from typing import Any

import numpy as np
import pyvista as pv
from matplotlib.colors import ListedColormap

from .panel import Layer, Panel

HEIGHT = 900
SHADING = {
    "smooth_shading": True,
    "split_sharp_edges": True,
    "feature_angle": 25,
    "ambient": 0.3,
    "diffuse": 0.75,
}


def plotter_of(panels: list[Panel], off_screen: bool) -> Any:
    """A plotter that is ready to show. Each colour bar is in the first panel that has its scale."""
    rows, columns = (2, 2) if len(panels) > 2 else (1, len(panels))
    plotter = pv.Plotter(
        off_screen=off_screen,
        shape=(rows, columns),
        window_size=[1600 if len(panels) > 1 or panels[0].wide else HEIGHT, 1600 if rows > 1 else HEIGHT],
        border=False,
        theme=pv.themes.DocumentTheme(),
        title="tubefin",
    )
    for index, panel in enumerate(panels):
        scales = [
            scale
            for scale in panel.scales
            if rows > 1 or all(scale not in other.scales for other in panels[:index])
        ]
        width = 0.43 if panel.wide else 0.84
        lefts = [0.04, 0.53] if len(scales) > 1 else [(1 - width) / 2]
        bars = {scale: (left, width, index) for scale, left in zip(scales, lefts, strict=False)}
        plotter.subplot(*divmod(index, columns))
        for layer in panel.layers:
            if layer.mesh.n_points:
                _add(plotter, layer, bars.pop(layer.scale, None) if layer.scale else None)
        caption = plotter.add_text(panel.caption, position="upper_left", font_size=11, color="black")
        caption.prop.background_color, caption.prop.background_opacity = "white", 0.85
        plotter.enable_parallel_projection()
        eye = np.add(panel.focus, 8 * panel.half_height * np.array(panel.toward_eye))
        plotter.camera_position = [eye, panel.focus, panel.up]
        plotter.camera.parallel_scale = panel.half_height
    return plotter


def _add(plotter: Any, layer: Layer, bar: tuple[float, float, int] | None) -> None:
    style: dict[str, Any] = {"opacity": layer.opacity, **(SHADING if layer.shaded else {"lighting": False})}
    if layer.scale is None or layer.values is None:
        plotter.add_mesh(layer.mesh, color=layer.colour, line_width=1.5, **style)
        return
    scale = layer.scale
    left, width, index = bar or (0.0, 0.0, 0)
    plotter.add_mesh(
        layer.mesh,
        scalars=scale.shown(layer.values),
        cmap=ListedColormap(scale.colours),
        clim=(scale.ticks[0], scale.ticks[-1]),
        n_colors=len(scale.colours),
        copy_mesh=True,
        show_scalar_bar=bar is not None,
        scalar_bar_args={
            "title": f"{scale.title}\n" + " " * index,  # pyvista merges bars of one title
            "n_labels": len(scale.ticks),
            "fmt": f"%.{scale.decimals}f",
            "position_x": left,
            "position_y": 0.02,
            "width": width,
            "height": 0.07,
            "title_font_size": 20,
            "label_font_size": 18,
            "vertical": False,
            "color": "black",
        },
        **style,
    )
