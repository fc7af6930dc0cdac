"""Second-order tetrahedra, as the coordinates of their nodes: straight ones, and layers of them."""

from itertools import combinations

import numpy as np

from .blocks import Plane
from .elements import TETRAHEDRON
from .mesh import Floats

EDGES = np.array([(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)])
BETWEEN = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
"""The node of a six-node triangle that lies midway between two of its corners."""
PRISM = np.array(
    [
        [(0, 0), (1, 0), (2, 0), (0, 1)],
        [(1, 0), (2, 0), (0, 1), (1, 1)],
        [(2, 0), (0, 1), (1, 1), (2, 1)],
    ]
)
"""A prism's three tetrahedra. Each vertex is a corner of the triangle, at the bottom or the top."""


def straight(corners: Floats) -> Floats:
    """Tetrahedra with a node added in the middle of each edge."""
    return np.concatenate([corners, corners[:, EDGES].mean(axis=2)], axis=1)


def right_handed(cells: Floats) -> Floats:
    """The same tetrahedra, mirrored where their corners were left-handed."""
    left = np.linalg.det(cells[:, 1:4] - cells[:, :1]) < 0
    return np.where(left[:, None, None], TETRAHEDRON.mirrored(cells), cells)


def triangles(block: Plane) -> Plane:
    """A block's quadrilaterals, each cut into two six-node triangles."""
    halves = np.array(
        [[(0, 0), (2, 0), (2, 2), (1, 0), (2, 1), (1, 1)], [(0, 0), (2, 2), (0, 2), (1, 1), (1, 2), (0, 1)]]
    )
    corners = 2 * np.indices([size // 2 for size in block.shape]).reshape(2, -1, 1, 1)
    return block[tuple(corners + halves.transpose(2, 0, 1)[:, None])].reshape(-1, 6)


def layers(faces: Plane, heights: Floats) -> Floats:
    """Right-handed tetrahedra that fill the prisms on six-node triangles, through a row of nodes' heights.

    Corners are ranked by how far they lie in one oblique direction. So neighbouring prisms cut the side that
    they share alike, and so do two that a periodic shift makes neighbours.
    """
    ranked = np.argsort((faces[:, :3] * np.exp(0.6180339j)).real, axis=1)
    ends = np.concatenate([np.column_stack([np.arange(4)] * 2), EDGES])
    corner, level = PRISM[:, ends, 0], PRISM[:, ends, 1].sum(axis=-1)
    nodes = BETWEEN[ranked[:, corner[..., 0]], ranked[:, corner[..., 1]]]
    plan = faces[np.arange(len(faces))[:, None, None], nodes]
    height = heights[np.arange(0, len(heights) - 1, 2)[:, None, None, None] + level]
    return right_handed(
        np.stack(np.broadcast_arrays(plan.real, plan.imag, height), axis=-1).reshape(-1, 10, 3)
    )


def lined(cells: Floats, walls: Floats, share: float) -> Floats:
    """Cells cut at this share of every edge that leaves a wall, so that a thin layer lines it.

    `walls` are points. Edges are cut in an order that depends on their direction alone, so that faces which are a
    shift apart stay alike. The pieces keep the curvature of their cell.
    """
    from scipy.spatial import KDTree

    wetted = KDTree(walls).query(cells[:, :4], distance_upper_bound=1e-9)[0] < np.inf
    pieces, parents = np.tile(np.eye(4), (len(cells), 1, 1)), np.arange(len(cells))
    kinds = np.where(wetted, 1, -1)  # 0 for a new corner
    ends = np.array(list(combinations(range(4), 2)))
    while (leaving := kinds[:, ends].prod(axis=2) < 0).any():
        corners = pieces @ cells[parents, :4]
        steps = corners[:, ends[:, 1]] - corners[:, ends[:, 0]]
        cut = leaving.any(axis=1)
        edge = ends[np.where(leaving, np.abs(steps @ [1.0, np.e, np.pi]), -1.0).argmax(axis=1)][cut]
        rows = np.arange(len(edge))[:, None]
        weights = np.where(kinds[cut][rows, edge] > 0, 1 - share, share)
        point = (weights[..., None] * pieces[cut][rows, edge]).sum(axis=1)
        halves, their_kinds = np.tile(pieces[cut], (2, 1, 1, 1)), np.tile(kinds[cut], (2, 1, 1))
        for side in range(2):
            halves[side, rows[:, 0], edge[:, side]], their_kinds[side, rows[:, 0], edge[:, side]] = point, 0
        pieces, kinds = np.concatenate([pieces[~cut], *halves]), np.concatenate([kinds[~cut], *their_kinds])
        parents = np.concatenate([parents[~cut], parents[cut], parents[cut]])
    own = np.column_stack([2 - TETRAHEDRON.nodes.sum(axis=1), TETRAHEDRON.nodes]) / 2
    places = own @ pieces
    first, second = np.nonzero(own[4:])[1].reshape(-1, 2).T
    shapes = np.concatenate(
        [places * (2 * places - 1), 4 * places[..., first] * places[..., second]], axis=-1
    )
    return shapes @ cells[parents]
