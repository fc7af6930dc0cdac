"""Values of a quadratic field at points between its nodes."""

import numpy as np

from tubefin.geometries.mesh import Floats, Indices

NEAR = 0.25
"""How much further than the best a cell may seem from a point, in its own size, and yet hold it."""


def sample(
    reference: Floats, nodes: Floats, values: Floats, points: Floats, pairs: tuple[Indices, Indices]
) -> Floats:
    """The field at each point, from the cell that it lies deepest in, or least outside.

    `nodes` and `values` have a row for each cell, in the order of the `reference` cell's nodes. `pairs` lists
    points, each at least once, and the cells that may hold them.
    """
    shapes, (point, owner) = _Shapes(reference), pairs
    middle = reference.mean(axis=0, keepdims=True)
    inverses = np.linalg.inv(shapes.slopes(middle) @ nodes)
    offsets = points[point] - (shapes.values(middle) @ nodes)[owner, 0]
    places = middle + (offsets[:, None] @ inverses[owner])[:, 0]
    outside = shapes.outside(places)
    near = outside <= outside[_least(outside, point)][point] + NEAR
    point, owner, places = point[near], owner[near], places[near]

    own, targets, moving = nodes[owner], points[point], np.arange(len(point))
    for _ in range(8):  # Newton's method on each cell's map, which may fold far outside the cell
        at, corners = places[moving], own[moving]
        misses = targets[moving, None] - shapes.values(at)[:, None] @ corners
        steps = np.linalg.solve((shapes.slopes(at) @ corners).mT, misses.mT)[..., 0]
        places[moving] = np.clip(at + steps, -0.5, 1.5)
        if not len(moving := moving[np.abs(places[moving] - at).max(axis=1) > 1e-4]):
            break
    outside = shapes.outside(places)
    outside[moving] += 1
    best = _least(outside, point)
    return np.einsum("pn,pn...->p...", shapes.values(places[best]), values[owner[best]])


def _least(values: Floats, groups: Indices) -> Indices:
    """Where each group has its least value."""
    order = np.lexsort((values, groups))
    return order[np.diff(groups[order], prepend=-1) > 0]


class _Shapes:
    """The quadratic functions of a reference cell, as sums of monomials."""

    def __init__(self, nodes: Floats) -> None:
        self._exponents = exponents = np.rint(2 * nodes).astype(int)
        self._simplex = exponents.sum(axis=1).max() == 2
        self._coefficients = np.linalg.inv(self._monomials(nodes))
        self._derivatives = np.hstack(
            [
                (exponents[:, None] == exponents - unit).all(axis=2) * (exponents @ unit) @ self._coefficients
                for unit in np.eye(nodes.shape[1], dtype=int)
            ]
        )

    def values(self, places: Floats) -> Floats:
        return self._monomials(places) @ self._coefficients

    def slopes(self, places: Floats) -> Floats:
        """With a row for each direction."""
        return (self._monomials(places) @ self._derivatives).reshape(*places.shape, -1)

    def outside(self, places: Floats) -> Floats:
        """How far these lie beyond the cell's faces. Negative within."""
        return np.maximum(-places.min(axis=1), (places.sum if self._simplex else places.max)(axis=1) - 1)

    def _monomials(self, places: Floats) -> Floats:
        powers = np.stack([np.ones_like(places.T), places.T, places.T**2], axis=1)
        return np.prod([power[own] for power, own in zip(powers, self._exponents.T, strict=True)], axis=0).T
