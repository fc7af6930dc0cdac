"""Fully developed conjugate heat transfer on the cross-section of a straight or twisted duct.

Lengths are in root diameters and conductivities in the fluid's. In fluid and metal alike,

    Pe u . grad T = div (kappa grad T),

with conduction along the tube. Under uniform flux T = gamma z + theta, a linear problem. Otherwise
T - T_outside = exp(-lambda z) theta, and the slowest decay lambda solves a quadratic eigenproblem. In both,
theta turns with the section. Ideal metal has one temperature in each section and conducts nothing along z.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from tubefin.geometries.mesh import Floats, Indices
from tubefin.geometries.section_mesh import SectionMesh

from .assembly import SCALAR, Patch, mass, weak_form
from .conditions import BackCondition, OutsideFilm, UniformFlux
from .convergence import NotConvergedError
from .linear import Factorisation, scalar_prolongation
from .screw import diffusion, gradient
from .section_flow import SectionFlow


@weak_form(SCALAR, SCALAR)
def axial_derivative(t: Any, v: Any, twist: Any) -> Any:
    return gradient(t, twist)[2] * v


@weak_form(SCALAR, SCALAR)
def cross_transport(t: Any, v: Any, stream: Any) -> Any:
    # Through a stream function the discrete flow has no divergence at all, so it conserves heat exactly.
    return (stream.dx(1) * t.dx(0) - stream.dx(0) * t.dx(1)) * v


@weak_form(SCALAR, SCALAR)
def axial_transport(t: Any, v: Any, axial: Any) -> Any:
    return axial * t * v


@dataclass(frozen=True)
class SectionHeat:
    """Temperatures above the bulk's, in units of q' / k, where q' is the heat per length into the fluid."""

    temperature: Floats
    root_temperature: float
    """The mean on the root circle, under the fins too."""
    back_temperature: float
    outside_temperature: float | None
    """What the whole tube tends to downstream. None under uniform flux."""
    decay: float
    """lambda, per diameter. 0 under uniform flux."""
    bulk_gradient: float
    axial_conduction: float
    """The share of the heat through the back face that conduction along the tube accounts for."""
    fin_efficiency: float | None
    energy_imbalance: float
    unknowns: int


@dataclass(frozen=True)
class _Pencil:
    """The equations of exp(-lambda z) theta: (steady - lambda drift - lambda^2 spread) theta = heat in."""

    steady: sparse.csr_array
    drift: sparse.csr_array
    spread: sparse.csr_array

    @classmethod
    def conduction(cls, patch: Patch, twist: float, conductivity: float) -> "_Pencil":
        along = patch.matrix(axial_derivative, twist=twist)
        parts = patch.matrix(diffusion, twist=twist), along.T - along, patch.matrix(mass)
        return cls(*(conductivity * part for part in parts))

    def __add__(self, other: "_Pencil") -> "_Pencil":
        return _Pencil(self.steady + other.steady, self.drift + other.drift, self.spread + other.spread)

    def source(self, slope: Floats, decay: float) -> Floats:
        """The heat that nodes gain from a temperature that changes along the screw at this `slope`."""
        return -(self.drift @ slope + decay * (self.spread @ slope))


def solve_heat(
    mesh: SectionMesh,
    fluid: Patch,
    flow: SectionFlow,
    twist: float,
    peclet: float,
    conductivity_ratio: float,
    condition: BackCondition,
) -> SectionHeat:
    """The temperature in fluid and metal. `conductivity_ratio` is metal over fluid, and may be infinite."""
    carried = fluid.matrix(axial_transport, axial=flow.velocity[:, 2])
    stirred = fluid.matrix(cross_transport, stream=flow.stream_function)
    in_fluid = _Pencil.conduction(fluid, twist, 1.0) + _Pencil(
        peclet * stirred, peclet * carried, 0 * carried
    )
    in_all = in_fluid
    tied = np.union1d(mesh.region_nodes("wall", "fin"), mesh.boundary_nodes("root"))  # in ideal metal
    if math.isfinite(conductivity_ratio):
        tied = tied[:0]
        if len(mesh.region_cells("wall", "fin")):
            in_all += _Pencil.conduction(Patch.of_regions(mesh, "wall", "fin"), twist, conductivity_ratio)

    back_names = ("back",) if "back" in mesh.boundaries else ("root", "base")
    back = Patch.of_boundaries(mesh, *back_names)
    back_mass = back.matrix(mass)
    back_lengths, flows = back_mass.sum(axis=1), carried.sum(axis=1)

    def constraints(fixed: Indices) -> sparse.csr_array:
        links = np.append(mesh.source, tied[:-1]), np.append(mesh.image, tied[1:])
        return scalar_prolongation(fluid.size, np.setdiff1d(np.arange(fluid.size), fixed), *links)

    if isinstance(condition, UniformFlux):
        prolongation = constraints(back.nodes[:1])
        decay, slope = 0.0, np.full(fluid.size, back_lengths.sum() / (peclet * flows.sum()))
        theta = Factorisation(in_all.steady, prolongation).solve(back_lengths + in_all.source(slope, decay))
        supplied = back_lengths.sum()
    elif isinstance(condition, OutsideFilm):
        prolongation = constraints(back.nodes[:0])
        decay, theta = _slowest_mode(in_all, in_all.steady + condition.biot * back_mass, prolongation)
        slope, supplied = -decay * theta, -condition.biot * back_lengths @ theta
    else:
        prolongation = constraints(back.nodes)
        decay, theta = _slowest_mode(in_all, in_all.steady, prolongation)
        slope = -decay * theta
        supplied = (in_all.steady @ theta - in_all.source(slope, decay))[prolongation.sum(axis=1) == 0].sum()

    # The residual of the fluid's equations at a wetted node is the heat that enters there.
    source = in_fluid.source(slope, decay)
    heat_in = in_fluid.steady @ theta - source
    heat = heat_in[mesh.boundary_nodes("root", "fin")].sum()
    absorbed, absorbed_in_all = -source.sum(), -in_all.source(slope, decay).sum()
    kept_in_metal = absorbed_in_all - absorbed
    bulk = flows @ theta / flows.sum()
    scale = 1 / (heat * mesh.sectors)
    temperature = scale * (theta - bulk)
    return SectionHeat(
        temperature=temperature,
        root_temperature=_mean(mesh, temperature, "root", "base"),
        back_temperature=float(back_lengths @ temperature / back_lengths.sum()),
        outside_temperature=None if isinstance(condition, UniformFlux) else float(-scale * bulk),
        decay=decay,
        bulk_gradient=float(scale * flows @ slope / flows.sum()),
        axial_conduction=float((absorbed_in_all - peclet * flows @ slope) / supplied),
        fin_efficiency=_fin_efficiency(mesh, fluid, in_fluid, source, flows, heat_in, theta),
        energy_imbalance=float((abs(supplied - kept_in_metal - heat) + abs(heat - absorbed)) / abs(supplied)),
        unknowns=prolongation.shape[1],
    )


def _slowest_mode(
    pencil: _Pencil, steady: sparse.csr_array, prolongation: sparse.csr_array
) -> tuple[float, Floats]:
    """The least positive lambda, by Arnoldi's method for 1 / lambda on the pair (theta, lambda theta)."""
    factors = Factorisation(steady, prolongation)
    ones = np.ones(steady.shape[0])
    carried, conducted = factors.solve(pencil.drift @ ones), factors.solve(pencil.spread @ ones)
    guess = 1 / max(np.abs(carried).max(), math.sqrt(np.abs(conducted).max()))

    def step(pair: Floats) -> Floats:
        theta, slope = np.split(pair.ravel(), 2)
        return np.append(guess * factors.solve(pencil.drift @ theta + guess * (pencil.spread @ slope)), theta)

    operator = LinearOperator((2 * len(ones),) * 2, matvec=step, dtype=float)
    try:
        values, vectors = eigs(
            operator, k=1, which="LR", v0=np.tile(conducted, 2), ncv=14, tol=1e-11, maxiter=60
        )
    except ArpackError as error:
        raise NotConvergedError("The temperature's decay along the tube was not found.") from error
    theta = vectors[: len(ones), 0]
    return float(guess / values[0].real), (theta / theta[np.argmax(np.abs(theta))]).real


def _lengths(mesh: SectionMesh, *boundaries: str) -> Floats:
    """Each node's share of the length of these boundaries."""
    return Patch.of_boundaries(mesh, *boundaries).matrix(mass).sum(axis=1)


def _mean(mesh: SectionMesh, field: Floats, *boundaries: str) -> float:
    lengths = _lengths(mesh, *boundaries)
    return float(lengths @ field / lengths.sum())


def _fin_efficiency(
    mesh: SectionMesh,
    fluid: Patch,
    pencil: _Pencil,
    source: Floats,
    flows: Floats,
    heat_in: Floats,
    theta: Floats,
) -> float | None:
    """The fin's heat over that with all the metal at the fin's mean base temperature.

    The bulk temperature is the same in both, and so is the pattern in which the fluid warms along the tube.
    """
    if "fin" not in mesh.boundaries:
        return None
    on_fin, on_root = _lengths(mesh, "fin"), _lengths(mesh, "root")
    share = np.divide(on_fin, on_fin + on_root, out=np.zeros(fluid.size), where=on_fin > 0)
    inner = np.setdiff1d(fluid.nodes, mesh.boundary_nodes("root", "fin"))
    held = Factorisation(
        pencil.steady, scalar_prolongation(fluid.size, inner, mesh.source, mesh.image)
    ).solve(source)
    held_conductance = share @ (pencil.steady @ held - source) / -(flows @ held / flows.sum())
    conductance = share @ heat_in / (_mean(mesh, theta, "base") - flows @ theta / flows.sum())
    return float(conductance / held_conductance)
