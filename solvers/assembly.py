"""DOLFINx assembly of weak forms over parts of a mesh, into SciPy matrices numbered by the mesh's nodes.

Elements are isoparametric and quadratic, so a field is one value, or one vector, at each node. Matrices of
different regions and boundaries then add like the integrals that they stand for.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import basix.ufl
import numpy as np
import ufl
from scipy import sparse

from tubefin.geometries.mesh import Floats, Indices, Mesh

from .backend import MPI, compile_form, dolfinx

CELLS = {
    "line3": "interval",
    "triangle6": "triangle",
    "quad9": "quadrilateral",
    "tetra10": "tetrahedron",
    "hexahedron27": "hexahedron",
}


@dataclass(frozen=True)
class Space:
    """Lagrange elements. A linear field has its values at corner nodes, and ignores the others."""

    degree: int
    components: int = 1

    def element(self, cell: str) -> Any:
        shape = (self.components,) if self.components > 1 else None
        return basix.ufl.element("Lagrange", cell, self.degree, shape=shape)


SCALAR, VECTOR, LINEAR = Space(2), Space(2, 3), Space(1)


@dataclass(frozen=True)
class WeakForm:
    """An integrand: a function of the trial function (if any), the test function, then named data."""

    integrand: Callable[..., Any]
    spaces: tuple[Space, ...]


def weak_form(*spaces: Space) -> Callable[[Callable[..., Any]], WeakForm]:
    """Mark an integrand with its (trial, test) spaces, or its test space alone."""
    return lambda integrand: WeakForm(integrand, spaces)


@weak_form(SCALAR, SCALAR)
def mass(u: Any, v: Any) -> Any:
    return u * v


class Patch:
    """Some cells or facets of a mesh, over which forms are integrated."""

    def __init__(self, points: Floats, cell_type: str, cells: Indices, comm: Any = None) -> None:
        """The ranks of `comm` each assemble a share of the cells, and all get the sum."""
        self.size, self.nodes, self._comm = len(points), np.unique(cells), comm or MPI.COMM_SELF
        cells = np.array_split(cells, self._comm.size)[self._comm.rank]
        own = np.unique(cells)
        self._cell, self._dimension = CELLS[cell_type], points.shape[1]
        order = dolfinx.io.utils.cell_perm_vtk(dolfinx.mesh.to_type(self._cell), cells.shape[1])
        self._mesh = dolfinx.mesh.create_mesh(
            MPI.COMM_SELF,
            cells=np.searchsorted(own, cells[:, order]),
            e=_domain(self._cell, self._dimension),
            x=points[own],
            max_facet_to_cell_links=None,
        )
        geometry = self._mesh.geometry
        self._cell_nodes = own[np.asarray(geometry.input_global_indices)[geometry.dofmaps[0]]]
        self._spaces: dict[Space, tuple[Any, Indices]] = {}
        self._scalar_pattern: tuple[Any, sparse.csr_array] | None = None

    @classmethod
    def of_regions(cls, mesh: Mesh, *names: str) -> "Patch":
        """Those of these regions that the mesh has."""
        return cls(mesh.points, mesh.cell_type, mesh.region_cells(*names))

    @classmethod
    def of_boundaries(cls, mesh: Mesh, *names: str) -> "Patch":
        """Those of these boundaries that the mesh has."""
        facets = [mesh.boundaries[name] for name in names if name in mesh.boundaries]
        return cls(mesh.points, mesh.facet_type, np.concatenate(facets))

    def matrix(self, form: WeakForm, **data: float | Floats) -> sparse.csr_array:
        """A bilinear form. Data are numbers, or fields with a row for each node of the whole mesh."""
        own = self._scalar_matrix(form, data) if form.spaces == (SCALAR, SCALAR) else self._matrix(form, data)
        return self._comm.allreduce(own) if self._comm.size > 1 else own

    def _scalar_matrix(self, form: WeakForm, data: dict[str, float | Floats]) -> sparse.csr_array:
        """These are many, and share a pattern. Its entries count the places of DOLFINx's from 1."""
        bound = self._bound(form, data)
        if self._scalar_pattern is None:
            local, places = dolfinx.fem.create_matrix(bound), self._space(SCALAR)[1]
            rows = np.repeat(places, np.diff(local.indptr))
            entries = np.arange(1, len(local.data) + 1), (rows, places[local.indices])
            self._scalar_pattern = local, sparse.csr_array(entries, shape=(self.size, self.size))
        local, pattern = self._scalar_pattern
        local.data[:] = 0.0
        dolfinx.fem.assemble_matrix(local, bound)
        return sparse.csr_array(
            (local.data[pattern.data - 1], pattern.indices, pattern.indptr), pattern.shape, copy=True
        )

    def _matrix(self, form: WeakForm, data: dict[str, float | Floats]) -> sparse.csr_array:
        trial, test = form.spaces
        if trial.components == test.components:  # DOLFINx's own matrices are quicker, but have square blocks
            local = dolfinx.fem.assemble_matrix(self._bound(form, data)).to_scipy().tocsr(copy=True)
        else:
            assembled = dolfinx.fem.petsc.assemble_matrix(self._bound(form, data))
            assembled.assemble()
            local = sparse.csr_array(assembled.getValuesCSR()[::-1], shape=assembled.size)
            assembled.destroy()
        local.eliminate_zeros()
        rows = np.repeat(self._space(test)[1], np.diff(local.indptr))
        entries = local.data, (rows, self._space(trial)[1][local.indices])
        return sparse.csr_array(entries, shape=(self.size * test.components, self.size * trial.components))

    def vector(self, form: WeakForm, **data: float | Floats) -> Floats:
        """A linear form."""
        (test,) = form.spaces
        values = np.zeros(self.size * test.components)
        values[self._space(test)[1]] = dolfinx.fem.assemble_vector(self._bound(form, data)).array
        return self._comm.allreduce(values) if self._comm.size > 1 else values

    def sample(self, values: Floats, points: Floats) -> Floats:
        """A field at these points, which lie in or very near the patch. No ranks may share it."""
        functions, places = self._space(Space(2, *values.shape[1:]))
        field = dolfinx.fem.Function(functions)
        field.x.array[:] = values.ravel()[places]
        points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
        search, dimension = dolfinx.geometry, self._mesh.topology.dim
        tree = search.bb_tree(self._mesh, dimension)
        middles = search.create_midpoint_tree(
            self._mesh, dimension, np.arange(len(self._cell_nodes), dtype=np.int32)
        )
        cells = search.compute_closest_entity(tree, middles, self._mesh, points)
        return field.eval(points, cells).reshape(len(points), *values.shape[1:])

    def _space(self, space: Space) -> tuple[Any, Indices]:
        """The DOLFINx space, and the place of each of its unknowns in the whole mesh's numbering."""
        if space not in self._spaces:
            functions = dolfinx.fem.functionspace(self._mesh, space.element(self._cell))
            cell_dofs = functions.dofmap.list
            nodes = np.empty(functions.dofmap.index_map.size_local, np.int64)
            nodes[cell_dofs] = self._cell_nodes[:, : cell_dofs.shape[1]]
            places = (space.components * nodes[:, None] + np.arange(space.components)).ravel()
            self._spaces[space] = functions, places.astype(np.int32)
        return self._spaces[space]

    def _bound(self, form: WeakForm, data: dict[str, float | Floats]) -> Any:
        kinds = tuple(
            (name, Space(2, *np.shape(value)[1:]) if np.ndim(value) else None) for name, value in data.items()
        )
        compiled, symbols = _compiled(form, self._cell, self._dimension, kinds)
        constants, coefficients = {}, {}
        for name, space in kinds:
            if space is None:
                constants[symbols[name]] = dolfinx.fem.Constant(self._mesh, np.float64(data[name]))
            else:
                functions, places = self._space(space)
                field = coefficients[symbols[name]] = dolfinx.fem.Function(functions)
                field.x.array[:] = np.ravel(data[name])[places]
        spaces = [self._space(space)[0] for space in reversed(form.spaces)]
        return dolfinx.fem.create_form(compiled, spaces, self._mesh, {}, coefficients, constants)


def _domain(cell: str, dimension: int) -> Any:
    return ufl.Mesh(basix.ufl.element("Lagrange", cell, 2, shape=(dimension,)))


@functools.cache
def _compiled(
    form: WeakForm, cell: str, dimension: int, kinds: tuple[tuple[str, Space | None], ...]
) -> tuple[Any, dict[str, Any]]:
    """A form compiled once for all meshes and all values of its data, with the symbols of those data."""
    domain = _domain(cell, dimension)

    def functions(space: Space) -> Any:
        return ufl.FunctionSpace(domain, space.element(cell))

    arguments = [ufl.Argument(functions(space), number) for number, space in enumerate(form.spaces[::-1])]
    symbols = {
        name: ufl.Coefficient(functions(kind)) if kind else ufl.Constant(domain) for name, kind in kinds
    }
    degree = 6 if cell in ("interval", "triangle") else 4
    measure = ufl.dx(domain=domain, metadata={"quadrature_degree": degree})
    return compile_form(form.integrand(*arguments[::-1], **symbols) * measure), symbols
