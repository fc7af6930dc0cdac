"""A cut-away length of the tube in 3D."""

from typing import Any

import numpy as np

from tubefin.geometries.shape import Shape
from tubefin.geometries.wedge import Sectioned

from ..fields import Fields
from .colours import HOT, Scale
from .section import FLUID, METAL, outline, triangles
from .twisted_tube import RING, TwistedTube

LENGTH = 2.6
"""In diameters over the whole section."""
SHADING = {
    "smooth_shading": True,
    "split_sharp_edges": True,
    "feature_angle": 25,
    "ambient": 0.3,
    "diffuse": 0.75,
}


def draw_twisted_tube(plotter: Any, fields: Fields, shape: Shape, decay_length: float | None) -> float:
    """The metal, and the fluid at one station. Returns the length drawn."""
    assert isinstance(shape, Sectioned)
    radii = np.hypot(*fields.points[:, :2].T)
    tube = TwistedTube(fields, shape.twist_rate, decay_length, 2 * LENGTH * radii.max())
    fluid, metal = triangles(fields, *FLUID), triangles(fields, *METAL)
    parts = [tube.solid(metal)] if len(metal) else []
    edges = outline(fluid)
    on_root = np.isclose(radii[edges], shape.diameter / 2, rtol=1e-6, atol=0).all(axis=1)
    if not shape.wall_thickness and on_root.any():
        parts.append(tube.sheet(edges[on_root]))
    heated = "temperature" in fields.values
    if heated:
        scale = Scale.of_temperature("Metal", HOT, np.concatenate([part["temperature"] for part in parts]))
    for index, part in enumerate(parts):
        if heated:
            bar = (0.04, 0.43) if len(fluid) else (0.25, 0.5)
            scale.paint(plotter, part, part["temperature"], None if index else bar, **SHADING)
        else:
            plotter.add_mesh(part, color="#c87d4f", **SHADING)
    if shape.wetted_outside and len(fluid):
        plotter.add_mesh(tube.sheet(edges[~on_root]), color="grey", opacity=0.25, smooth_shading=True)
    if len(fluid):
        disc = tube.disc(fluid, RING * tube.length)
        values = disc["temperature" if heated else "velocity"]
        in_fluid = (
            Scale.of_temperature("Fluid", "coolwarm", values)
            if heated
            else Scale.prefixed("Axial velocity", "m/s", "viridis", values)
        )
        in_fluid.paint(plotter, disc, values, (0.53, 0.43) if heated else (0.25, 0.5), lighting=False)
    look_along(plotter, radii.max(), tube.length)
    return tube.length


def look_along(plotter: Any, radius: float, length: float) -> None:
    """Look from above and downstream at a tube that starts at z = 0, so that the flow runs to the right."""
    size = max(length, 4 * radius)
    focus = np.array([0.0, -0.45 * radius, 0.52 * length])
    plotter.camera_position = [focus + size * np.array([-0.85, 1.0, 0.85]), focus, (0, 1, 0)]
