"""A field's values at other points, on hexahedra too thin and curved for a search by their hulls."""

import numpy as np
from scipy import sparse

from .elements import HEXAHEDRON
from .mesh import Floats, Indices

WALKS, ITERATIONS, BATCH = 3, 6, 5000


def sample_hexahedra(nodes: Floats, cells: Indices, values: Floats, points: Floats) -> Floats:
    """`values` has a row for each node. A point outside the cells gets the value at a place near it inside.

    The search starts in the cells round the nearest node, and walks on to those round the best place so far.
    """
    from scipy.spatial import KDTree

    used, sampled = np.unique(cells), np.empty((len(points), values.shape[1]))
    around = sparse.csr_array((np.ones(cells.size), (cells.ravel(), np.arange(cells.size) // 27)))
    nearest = used[KDTree(nodes[used]).query(points)[1]]
    for lost in np.array_split(np.arange(len(points)), len(points) // BATCH + 1):
        for _ in range(WALKS):
            point, cell = around[nearest[lost]].nonzero()
            weights, misses = _located(nodes[cells[cell]], points[lost[point]])
            order = np.lexsort((misses, point))
            best = order[np.unique(point[order], return_index=True)[1]]
            sampled[lost] = np.einsum("pn,pnv->pv", weights[best], values[cells[cell[best]]])
            nearest[lost] = cells[cell[best], weights[best].argmax(axis=1)]
            if not len(lost := lost[misses[best] > 1e-8]):
                break
    return sampled


def _located(cells: Floats, points: Floats) -> tuple[Floats, Floats]:
    """By Newton's method, kept within each cell: its nodes' weights at its point, and by how far they miss it."""
    places, axes = np.ones((len(points), 3)), np.arange(3)[:, None]
    for _ in range(ITERATIONS):
        shapes = np.stack([(places - 1) * (places - 2) / 2, places * (2 - places), places * (places - 1) / 2], 2)
        slopes = np.stack([places - 1.5, 2 - 2 * places, places - 0.5], 2)
        (x, y, z), (dx, dy, dz) = (part[:, axes, HEXAHEDRON.nodes.T].swapaxes(0, 1) for part in (shapes, slopes))
        weights = np.stack([x * y * z, dx * y * z, x * dy * z, x * y * dz], axis=1)
        mapped = weights @ cells
        miss = points - mapped[:, 0]
        places = np.clip(places + np.linalg.solve(mapped[:, 1:].swapaxes(1, 2), miss[..., None])[..., 0], 0, 2)
    return weights[:, 0], np.linalg.norm(miss, axis=1)
