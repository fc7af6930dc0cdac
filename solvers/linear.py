"""Direct solution of sparse systems whose unknowns are tied together or fixed."""

import numpy as np
from scipy import sparse

from tubefin.geometries.mesh import Floats, Indices

from .backend import MPI, PETSc
from .convergence import NotConvergedError

MINIMUM_FILL, METIS = 2, 5
"""Orderings: the quickest on a plane mesh, and on anything more densely tied."""


class Factorisation:
    """The MUMPS factors of P^T A P, where the prolongation P carries the constraints."""

    def __init__(
        self, matrix: sparse.csr_array, prolongation: sparse.csr_array, reduced: bool = False
    ) -> None:
        """`matrix` is A, unless it is `reduced` already."""
        self._prolongation = prolongation
        matrix = matrix if reduced else sparse.csr_array(prolongation.T @ matrix @ prolongation)
        matrix.sort_indices()
        rows = matrix.indptr.astype(PETSc.IntType), matrix.indices.astype(PETSc.IntType), matrix.data
        operator = PETSc.Mat().createAIJ(matrix.shape, csr=rows, comm=MPI.COMM_SELF)
        self._solver = PETSc.PC().create(MPI.COMM_SELF)
        self._solver.setOperators(operator)
        self._solver.setType("lu")
        self._solver.setFactorSolverType("mumps")
        self._solver.setFactorSetUpSolverType()
        factors = self._solver.getFactorMatrix()
        factors.setMumpsIcntl(7, METIS if matrix.nnz > 50 * matrix.shape[0] else MINIMUM_FILL)
        factors.setMumpsIcntl(14, 100)  # room for the pivoting of a saddle point
        self._solver.setUp()
        self._answer, self._load = operator.createVecs()

    def solve(self, load: Floats) -> Floats:
        """The x that meets the constraints, and whose residual A x - load is orthogonal to all that do."""
        self._load.array[:] = self._prolongation.T @ load
        self._solver.apply(self._load, self._answer)
        if not np.isfinite(self._answer.array_r).all():
            raise NotConvergedError("A linear system is singular, or too large for the memory.")
        return self._prolongation @ self._answer.array_r


def scalar_prolongation(size: int, free: Indices, source: Indices, image: Indices) -> sparse.csr_array:
    """Fields that vanish off the `free` nodes, and whose value at each `image` is that at its `source`."""
    links = sparse.coo_array((np.ones(len(source)), (source, image)), shape=(size, size))
    _, group = sparse.csgraph.connected_components(links, directed=False)
    fixed = np.ones(size, bool)
    fixed[free] = False
    free = free[~np.isin(group[free], group[fixed])]
    groups, column = np.unique(group[free], return_inverse=True)
    return sparse.csr_array((np.ones(len(free)), (free, column)), shape=(size, len(groups)))


def vector_prolongation(
    size: int, free: Indices, source: Indices, image: Indices, angle: float
) -> sparse.csr_array:
    """Likewise for 3D vectors, which turn by `angle` about z from source to image, so lie along z on it."""
    scalar = scalar_prolongation(size, free, source, image)
    turn = np.zeros(size)
    turn[image] = angle
    in_plane = np.ones(size)
    in_plane[source[source == image]] = 0.0
    off_axis = scalar[:, np.flatnonzero(scalar.T @ in_plane)]
    cos, sin = (sparse.diags_array(part) @ off_axis for part in (np.cos(turn), np.sin(turn)))
    x, y, z = np.eye(3)[:, :, None]
    columns = [
        sparse.kron(cos, x) + sparse.kron(sin, y),
        sparse.kron(cos, y) - sparse.kron(sin, x),
        sparse.kron(scalar, z),
    ]
    return sparse.csr_array(sparse.hstack(columns))
