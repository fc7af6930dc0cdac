"""A solution's fields as NumPy arrays."""

from dataclasses import dataclass

import numpy as np

from tubefin.geometries.cell_mesh import CellMesh
from tubefin.geometries.mesh import REGIONS, Floats, Indices
from tubefin.geometries.section_mesh import SectionMesh


@dataclass(frozen=True)
class Fields:
    """Values at the nodes of a mesh of curved cells, in SI."""

    points: Floats
    """x, y and z of each node. The tube's axis is z."""
    cell_type: str
    """As meshio names it."""
    cells: Indices
    regions: Indices
    """For each cell: 1 fluid, 2 wall, 3 fin."""
    values: dict[str, Floats]
    """By name, a scalar or a vector at each node."""


def section_fields(sector: SectionMesh, diameter: float, values: dict[str, Floats]) -> Fields:
    """The whole section at z = 0, from the values on one sector."""
    whole = sector.whole()
    points = np.pad(diameter * whole.points, ((0, 0), (0, 1)))
    spread = {name: sector.spread(field) for name, field in values.items()}
    return Fields(points, whole.cell_type, whole.cells, whole.regions, spread)


def metal_fields(mesh: SectionMesh | CellMesh, diameter: float, values: dict[str, Floats]) -> Fields:
    """The metal of a whole section or of one cell, from values with a row for the wall and one for the fin.

    The two keep their own nodes at the joint, where the temperature may jump.
    """
    whole = mesh.whole() if isinstance(mesh, SectionMesh) else mesh
    spread = mesh.spread if isinstance(mesh, SectionMesh) else np.asarray
    size, metal = len(whole.points), whole.regions != REGIONS["fluid"]
    cells = whole.cells[metal] + size * (whole.regions[metal, None] == REGIONS["fin"])
    used, cells = np.unique(cells, return_inverse=True)
    points = np.pad(diameter * whole.points[used % size], ((0, 0), (0, 3 - whole.points.shape[1])))
    at_nodes = {name: np.concatenate([spread(row) for row in rows])[used] for name, rows in values.items()}
    return Fields(points, whole.cell_type, cells, whole.regions[metal], at_nodes)
