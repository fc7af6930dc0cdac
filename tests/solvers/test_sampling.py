"""Fields carried from one mesh to the nodes of another."""

import numpy as np
import pytest

from tubefin.cases.geometry import Geometry
from tubefin.geometries.larger_cell import repeating_cell
from tubefin.geometries.section_mesh import section_mesh
from tubefin.solvers.assembly import Patch


@pytest.mark.parametrize(
    ("specimen", "mesher", "level"),
    [
        ("olivier-e2", section_mesh, 0),
        ("el-sayed-6-staggered", repeating_cell, -1),
        ("kedzierski-kim", repeating_cell, -1),
    ],
)
def test_a_field_is_exact_at_its_own_nodes_and_if_linear_anywhere(specimen, mesher, level):
    shape = Geometry.read({"specimen": specimen}).shape
    coarse, fine = mesher(shape, level), mesher(shape, level + 1)
    patch, noise = Patch.of_regions(coarse, "fluid"), np.random.default_rng(0).random(len(coarse.points))
    assert patch.sample(noise, coarse.points[patch.nodes]) == pytest.approx(noise[patch.nodes], abs=1e-6)
    points = fine.points[fine.region_nodes("fluid")]
    assert np.abs(patch.sample(coarse.points, points) - points).max() < 1e-6
