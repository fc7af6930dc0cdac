"""Flat views of a cross-section: the whole of it, and a few fins from close by."""

import math
from typing import Any

import numpy as np
import pyvista as pv

from tubefin.geometries.mesh import Floats

from ..fields import Fields
from .colours import FONT, HOT, Scale
from .section import FLUID, METAL, lines, outline, surface, triangles

GREY, PALE = "#b4b4b4", "#eef3f7"


def draw_section(plotter: Any, fields: Fields, view: str, close_up: bool) -> None:
    """One of the views `temperature`, `metal` and `velocity`, into the plotter's current viewport."""
    fluid, metal = triangles(fields, *FLUID), triangles(fields, *METAL)
    if view == "velocity":
        values, coloured, plain = fields.values["velocity"][:, 2], fluid, (metal, GREY)
        scale = Scale.prefixed("Axial velocity", "m/s", "viridis", values)
    elif view == "metal":
        values, coloured, plain = fields.values["temperature"], metal, (fluid, PALE)
        scale = Scale.of_temperature("Metal", HOT, values[metal])
    else:
        values, coloured, plain = (
            fields.values["temperature"],
            np.concatenate([fluid, metal]),
            (fluid[:0], PALE),
        )
        scale = Scale.of_temperature("Fluid and metal", "coolwarm", values)
    part, nodes = surface(fields, coloured)
    scale.paint(plotter, part, values[nodes], None if close_up else (0.08, 0.84), lighting=False)
    if len(plain[0]):
        plotter.add_mesh(surface(fields, plain[0])[0], color=plain[1], lighting=False)
    edges = np.concatenate([outline(fluid), outline(metal)])
    plotter.add_mesh(lines(fields, edges), color="black", line_width=1.5, lighting=False)

    radius = np.hypot(*fields.points[:, :2].T).max()
    if not close_up:
        _look_at(plotter, (0.0, -0.09 * radius), 1.36 * radius, up=(0, 1, 0))
        return
    centre, half = _fin_window(fields)
    _look_at(plotter, (centre, 0.0), half, up=(-1, 0, 0))
    note = f"Close-up, {2 * half * 1e3:.3g} mm high"
    if view == "velocity" and np.abs(fields.values["velocity"][:, :2]).max() > 0:
        note += (
            f". Arrows: cross flow, up to {_cross_flow(plotter, fields, fluid, centre, half) * 1e3:.3g} mm/s"
        )
    label = plotter.add_text(note, position=(0.02, 0.02), viewport=True, font_size=10, color=FONT["color"])
    label.prop.background_color, label.prop.background_opacity = "white", 0.9


def _fin_window(fields: Fields) -> tuple[float, float]:
    """The radius at the middle of a window on the fin along the x axis, and half the window's height."""
    radii = np.hypot(*fields.points[:, :2].T)
    fin = radii[triangles(fields, "fin")]
    height = fin.max() - fin.min()
    outer = min(radii.max(), fin.max() + 2 * height)
    inner = fin.min() - min(2 * height, 0.12 * fin.max() + 0.3 * height)
    return (inner + outer) / 2, 0.62 * (outer - inner)


def _look_at(plotter: Any, centre: tuple[float, float], half_height: float, up: tuple[int, int, int]) -> None:
    plotter.enable_parallel_projection()
    plotter.camera_position = [(*centre, 4 * half_height), (*centre, 0.0), up]
    plotter.camera.parallel_scale = half_height


def _cross_flow(plotter: Any, fields: Fields, fluid: Any, centre: float, half: float) -> float:
    """Add arrows of the in-plane velocity on a grid over the window. Returns the speed of the longest."""
    part, nodes = surface(fields, fluid)
    part["cross"] = fields.values["velocity"][nodes] * [1, 1, 0]
    steps = np.linspace(-half, half, 24)
    grid: Floats = np.array([(centre + x, y, 0.0) for x in steps for y in steps])
    probes = pv.PolyData(grid).sample(part)
    fastest = float(np.linalg.norm(probes["cross"], axis=1).max())
    arrows = probes.glyph(
        orient="cross", scale="cross", factor=0.9 * (steps[1] - steps[0]) / (fastest or math.inf)
    )
    plotter.add_mesh(arrows.translate((0, 0, 0.02 * half)), color="white", lighting=False)
    return fastest
