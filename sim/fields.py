"""A solution's fields as NumPy arrays."""

from dataclasses import dataclass

import numpy as np

from tubefin.geometries.mesh import Floats, Indices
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
