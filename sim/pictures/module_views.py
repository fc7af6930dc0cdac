"""Views of a repeating cell with its flow: streamlines, the metal's temperature, and the film coefficient."""

from typing import Any

import numpy as np
import pyvista as pv

from tubefin.geometries.cell_mesh import CellMesh
from tubefin.geometries.mesh import REGIONS
from tubefin.geometries.shape import Shape

from ..fields import Fields
from .colours import Scale
from .conduction_views import temperature_layers
from .panel import Layer, Panel
from .tiled_tube import CELL_TYPES, skin, tiled_surface
from .tube_view import LENGTH, tube_panel

METAL_COLOUR = "#c87d4f"
MOST_COPIES, SEEDS = 1500, 130


def module_panels(fields: Fields, shape: Shape, cell: CellMesh, view: str, caption: str) -> list[Panel]:
    """`cell` has the symmetry of the fields' mesh."""
    fluid, metal = (_part(fields, is_fluid) for is_fluid in (True, False))
    if view == "tube" and len(metal.cells):
        return [_tube(metal, shape, cell, caption)]
    placements = _patch(cell, shape.diameter)
    solid = _copies(skin(_grid(metal)), placements) if len(metal.cells) else pv.PolyData()
    whole = _copies(skin(_grid(fluid)), placements)
    if view == "metal":
        layers = temperature_layers(solid, metal)
    elif view == "film":
        layers = _film(solid, _copies(_wetted(fluid), placements))
    elif view == "temperature":
        layers = [_slices(fluid, placements), Layer(solid, METAL_COLOUR, shaded=True)]
    else:
        layers = [_streamlines(fluid, placements), Layer(solid, METAL_COLOUR, shaded=True)]
    outward = 1.0 if shape.wetted_outside else -1.0
    angle = float(np.arctan2(*np.array(whole.center[:2])[::-1]))
    radial, around = (
        np.array([np.cos(angle), np.sin(angle), 0.0]),
        np.array([-np.sin(angle), np.cos(angle), 0.0]),
    )
    up, eye = (
        outward * radial,
        (0.75 if shape.wetted_outside else 0.55) * outward * radial + 0.7 * outward * around + [0, 0, -0.55],
    )
    half = 0.42 * whole.length if shape.wetted_outside else max(0.3 * whole.length, 0.45 * shape.diameter)
    focus = np.array(whole.center) - 0.15 * half * up
    camera: dict[str, Any] = {"toward_eye": tuple(eye), "up": tuple(up)}
    return [Panel(layers, tuple(focus), half, caption=f"{caption}; flow to the right", wide=True, **camera)]


def _part(fields: Fields, fluid: bool) -> Fields:
    kept = (fields.regions == REGIONS["fluid"]) == fluid
    nodes, cells = np.unique(fields.cells[kept], return_inverse=True)
    values = {name: field[nodes] for name, field in fields.values.items()}
    return Fields(
        fields.points[nodes],
        fields.cell_type,
        cells.reshape(-1, fields.cells.shape[1]),
        fields.regions[kept],
        values,
    )


def _grid(fields: Fields) -> pv.UnstructuredGrid:
    grid = pv.UnstructuredGrid({CELL_TYPES[fields.cell_type]: fields.cells}, fields.points)
    grid.point_data.update(fields.values)
    return grid


def _patch(cell: CellMesh, diameter: float) -> list[np.ndarray]:
    """Placements, in metres, of a few neighbouring cells."""
    along, *others = sorted((pair.motion for pair in cell.pairs), key=lambda motion: -motion.shift)
    sideways = (
        [others[0].matrix(n) for n in range(-1, 2)] if others and abs(others[0].angle) < 0.7 else [np.eye(4)]
    )
    if cell.mirrors:
        sideways = [np.eye(4), cell.mirrors[0].matrix()]
    rows = int(np.clip(round(1.2 / along.shift), 1 if along.shift > 2.5 else 2, 24))
    placements = [along.matrix(row) @ side for row in range(rows) for side in sideways]
    for placement in placements:
        placement[:3, 3] *= diameter
    return placements


def _copies(part: pv.DataSet, placements: list[np.ndarray], merge: bool = False) -> Any:
    copies = [
        part.transform(matrix, transform_all_input_vectors=True, inplace=False) for matrix in placements
    ]
    return pv.merge(copies, merge_points=merge)


def _tube(metal: Fields, shape: Shape, cell: CellMesh, caption: str) -> Panel:
    radius = float(np.hypot(*metal.points[:, :2].T).max())
    wanted = max(
        2 * LENGTH * radius * (0.7 if shape.wetted_outside else 1) / shape.diameter,
        2 * cell.pairs[0].motion.shift,
    )
    placements = cell.placements(min(wanted, MOST_COPIES * cell.tube_length))
    for placement in placements:
        placement[:3, 3] *= shape.diameter
    length = placements[-1][2, 3] + cell.pairs[0].motion.shift * shape.diameter
    surface = tiled_surface(metal, placements, (0.45 if shape.wetted_outside else 0.15) * length)
    heated = "temperature" in metal.values
    layers = temperature_layers(surface, metal) if heated else [Layer(surface, METAL_COLOUR, shaded=True)]
    return tube_panel(layers, radius, length, f"{caption}; flow to the right", start=surface.bounds[4])


def _wetted(fluid: Fields) -> pv.PolyData:
    surface = skin(_grid(fluid)).triangulate()
    wetted = (surface["film_coefficient"][surface.regular_faces] != 0).all(axis=1)
    return skin(surface.extract_cells(wetted))


def _film(solid: pv.PolyData, wetted: pv.PolyData) -> list[Layer]:
    """The coefficient has no bound on a sharp edge, so the scale ends below the values there."""
    values = wetted["film_coefficient"]
    areas = wetted.compute_cell_sizes(length=False, volume=False).cell_data_to_point_data()["Area"]
    order = np.argsort(values)
    top = values[order][np.searchsorted(np.cumsum(areas[order]), 0.95 * areas.sum())]
    scale = Scale.prefixed("Local film coefficient", "W/(m² K)", "flux", np.array([0.0, top]))
    return [Layer(wetted, scale=scale, values=np.clip(values, 0, top), shaded=True)]


def _slices(fluid: Fields, placements: list[np.ndarray]) -> Layer:
    """Across the flow, at a few stations."""
    grid = _copies(_grid(fluid), placements)
    low, high = grid.bounds[4:]
    cuts = pv.merge(
        [grid.slice("z", (0, 0, z)) for z in low + (high - low) * np.array([0.13, 0.38, 0.63, 0.88])]
    )
    return Layer(
        cuts, scale=Scale.of_temperature("Fluid", "fluid", cuts["temperature"]), values=cuts["temperature"]
    )


def _streamlines(fluid: Fields, placements: list[np.ndarray]) -> Layer:
    """Through seeded random points, more of them where the flow is faster."""
    grid = _copies(_grid(fluid), placements)
    centres = grid.cell_centers()
    weights = np.abs(grid.compute_cell_sizes(length=False, area=False)["Volume"])
    chosen = np.random.default_rng(0).choice(centres.n_points, SEEDS, p=weights / weights.sum())
    paths = grid.streamlines_from_source(
        pv.PolyData(centres.points[chosen]),
        "velocity",
        max_length=2 * grid.length,
        max_steps=4000,
        compute_vorticity=False,
        interpolator_type="cell",
    )
    tubes = paths.tube(radius=grid.length / 900, n_sides=5)
    speed = np.linalg.norm(tubes["velocity"], axis=1)
    return Layer(tubes, scale=Scale.prefixed("Speed", "m/s", "speed", np.append(speed, 0.0)), values=speed)
