"""Arnoldi's process."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from tubefin.geometries.mesh import Floats


def arnoldi(
    operator: Callable[[Floats], Floats], start: Floats, dimension: int, metric: sparse.csr_array
) -> tuple[Floats, Floats]:
    """A basis of the Krylov space in rows, orthonormal in `metric`, and the Hessenberg matrix with its extra row."""
    basis, hessenberg = np.zeros((dimension + 1, len(start))), np.zeros((dimension + 1, dimension))
    basis[0] = start / np.sqrt(start @ (metric @ start))
    for index in range(dimension):
        vector, known = operator(basis[index]), basis[: index + 1]
        for _ in range(2):
            shares = known @ (metric @ vector)
            vector, hessenberg[: index + 1, index] = (
                vector - shares @ known,
                hessenberg[: index + 1, index] + shares,
            )
        norm = hessenberg[index + 1, index] = np.sqrt(max(vector @ (metric @ vector), 0.0))
        if norm < 1e-12 * np.abs(hessenberg).max():
            return known, hessenberg[: index + 2, : index + 1]
        basis[index + 1] = vector / norm
    return basis[:-1], hessenberg
