"""Fully developed Reynolds-averaged flow on the cross-section of a straight or twisted duct.

A state holds velocity, pressure and the model's variables at each node, and then G. Pressure and G are in
rho U^2. Newton's method is damped by a pseudo time step, which grows as the solution is neared.
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import ufl
from scipy import sparse

from tubefin.geometries.mesh import WETTED, Floats
from tubefin.geometries.section_mesh import SectionMesh, turned

from .assembly import SCALAR, Patch, Space, WeakForm, mass
from .constraints import Link, corners, linear_interpolation, prolongation, scalar_prolongation
from .convergence import NotConvergedError
from .linear import Factorisation, bordered
from .periodic_heat import Pencil
from .screw import axial_derivative, diffusion, divergence, gradient
from .section_flow import SectionFlow, circulation
from .turbulence import KARMAN, Local, Model, eddy_conductivity

FLOW_FIELDS = 4
TOLERANCE = 2e-5
MOST_ITERATIONS = 80


@dataclass(frozen=True)
class Forms:
    """The weak forms of one model."""

    balance: WeakForm
    derivative: WeakForm
    viscosity: WeakForm
    conduction: tuple[WeakForm, ...]
    """The eddies' diffusion, axial derivative and mass."""


@functools.cache
def forms_of(model: Model) -> Forms:
    space = Space(2, FLOW_FIELDS + model.variables)

    def local(state: Any, distance: Any, nu: Any, twist: Any) -> Local:
        fields = list(state)
        return Local(ufl.as_vector(fields[:3]), fields[FLOW_FIELDS:], distance, nu, twist)

    def balance(test: Any, **data: Any) -> Any:
        at, tests = local(**data), list(test)
        v, grad_u = ufl.as_vector(tests[:3]), gradient(at.velocity, at.twist)
        stress = 2 * at.nu * (1 + model.eddy_viscosity(at)) * ufl.sym(grad_u) - data["state"][
            3
        ] * ufl.Identity(3)
        momentum = ufl.dot(grad_u * at.velocity, v) + ufl.inner(stress, gradient(v, at.twist))
        return (
            momentum - divergence(at.velocity, at.twist) * tests[3] + model.equations(at, tests[FLOW_FIELDS:])
        )

    def weighted(form: WeakForm, twisted: bool) -> WeakForm:
        def integrand(t: Any, v: Any, prandtl: Any, **data: Any) -> Any:
            plain = form.integrand(t, v, data["twist"]) if twisted else form.integrand(t, v)
            return eddy_conductivity(model.eddy_viscosity(local(**data)), prandtl) * plain

        return WeakForm(integrand, (SCALAR, SCALAR))

    return Forms(
        WeakForm(balance, (space,)),
        WeakForm(
            lambda change, test, **data: ufl.derivative(balance(test, **data), data["state"], change),
            (space, space),
        ),
        WeakForm(lambda v, **data: model.eddy_viscosity(local(**data)) * v, (SCALAR,)),
        (weighted(diffusion, True), weighted(axial_derivative, True), weighted(mass, False)),
    )


@dataclass(frozen=True, kw_only=True)
class TurbulentFlow(SectionFlow):
    """The mean flow. Its gradient is in the laminar solver's unit."""

    state: Floats
    """Velocity, pressure and the model's variables, with a row for each node."""


class TurbulentSection:
    """One model on one mesh. `distance` is each node's from the walls, and `friction` an estimate of u_tau / U."""

    def __init__(
        self,
        mesh: SectionMesh,
        fluid: Patch,
        model: Model,
        distance: Floats,
        flow_rate: float,
        twist: float,
        reynolds: float,
        friction: float,
    ) -> None:
        self.mesh, self.fluid, self.model, self.forms = mesh, fluid, model, forms_of(model)
        self.distance, self.twist, self.nu, self.friction = distance, twist, 1 / reynolds, friction
        self.fields, self.flow_rate = FLOW_FIELDS + model.variables, flow_rate / mesh.sectors
        self.mass, self.linear = fluid.matrix(mass), linear_interpolation(mesh)
        self.free = np.setdiff1d(fluid.nodes, mesh.boundary_nodes(*WETTED))
        self.scalars = scalar_prolongation(fluid.size, self.free, mesh.source, mesh.image)
        self.push = np.outer(self.mass.sum(axis=1), np.eye(self.fields)[2]).ravel()
        parts = [(self.scalars, [field]) for field in range(FLOW_FIELDS, self.fields)]
        if twist:
            turn = Link(mesh.source, mesh.image, turned(np.eye(3), 2 * math.pi / mesh.sectors).T)
            nodes = corners(mesh)
            pressures = scalar_prolongation(
                fluid.size, np.delete(nodes, np.argmax(distance[nodes])), mesh.source, mesh.image
            )
            parts += [
                (prolongation(fluid.size, self.free, [turn], 3), [0, 1, 2]),
                (self.linear @ pressures, [3]),
            ]
        else:  # an eddy viscosity drives no flow across a straight duct
            parts.append((self.scalars, [2]))
        identity = sparse.eye_array(fluid.size)
        self.basis = sparse.hstack(
            [
                sparse.kron(identity, sparse.csr_array(np.eye(self.fields)[:, fields]), "csr") @ part
                for part, fields in parts
            ],
            format="csr",
        )

    def cold_start(self) -> Floats:
        """Reichardt's (1951) law of the wall, and the model's own."""
        state, distance = np.zeros((self.fluid.size, self.fields)), self.distance[self.free]
        plus = distance * self.friction / self.nu
        state[self.free, 2] = np.log1p(KARMAN * plus) / KARMAN + 7.8 * (
            1 - np.exp(-plus / 11) - plus / 11 * np.exp(-plus / 3)
        )
        state[:, 2] *= self.flow_rate / (self.push @ state.ravel())
        state[self.free, FLOW_FIELDS:] = self.model.guess(distance, self.friction, self.nu)
        return state

    def warm_start(self, coarser: SectionMesh, state: Floats) -> Floats:
        """From the state on another mesh."""
        sampled = np.zeros((self.fluid.size, self.fields))
        sampled[self.free] = Patch.of_regions(coarser, "fluid").sample(state, self.mesh.points[self.free])
        sampled[:, 3], cold = 0.0, self.cold_start()
        # Beside a curved wall the two meshes differ by more than their thinnest cells.
        sampled[:, FLOW_FIELDS:] = np.where(
            self.distance[:, None] * self.friction < 2 * self.nu,
            cold[:, FLOW_FIELDS:],
            sampled[:, FLOW_FIELDS:],
        )
        return (self.basis @ (self.basis.T @ sampled.ravel() / self.basis.power(2).sum(axis=0))).reshape(
            sampled.shape
        )

    def solve(self, state: Floats, courant: float) -> TurbulentFlow:
        """`courant` is the first pseudo time step, in turnovers of the local eddies."""
        driving, turnover = 0.0, self.friction / (self.distance + 10 * self.nu / self.friction)
        previous = np.zeros((len(state), self.fields - 1))
        for _ in range(MOST_ITERATIONS):
            variables, data = state[:, FLOW_FIELDS:], self._data(state)
            capacities = np.hstack(
                [np.tile([1.0, 1.0, 1.0, 0.0], (len(state), 1)), self.model.capacities(variables)]
            )
            inertia = sparse.diags_array(
                ((self.mass.diagonal() * turnover / courant)[:, None] * capacities).ravel()
            )
            factors = Factorisation(self.fluid.matrix(self.forms.derivative, **data) + inertia, self.basis)
            residual = self.fluid.vector(self.forms.balance, **data) - driving * self.push
            change = -bordered(factors.solve, self.push[None], self.push[None])(
                np.append(residual, self.push @ state.ravel() - self.flow_rate)
            )
            step = change[:-1].reshape(state.shape)
            signed = np.hstack(
                [3 * step[:, :3], step[:, FLOW_FIELDS:] / self.model.scales(variables, self.friction)]
            )
            relative = np.abs(signed)
            largest = float(relative.max())
            # The models' switches can send Newton's method back and forth, which half a step ends.
            swinging, previous = np.vdot(signed, previous) < -0.5 * np.vdot(signed, signed), signed
            share = min(0.6 / largest, 0.5 if swinging else 1.0)
            state, driving = state + share * step, driving + share * change[-1]
            if (
                courant > 1e3
                and np.sqrt(np.mean(relative**2)) < TOLERANCE * 10
                and abs(change[-1]) < TOLERANCE * driving
            ):
                return self._flow(state, driving)
            courant = min(
                courant * (4.0 if largest < 0.3 else 1.5 if largest < 0.6 else max(share, 0.3)), 1e6
            )
        raise NotConvergedError("No steady mean flow was found.", remedy="the other flow.turbulence")

    def conduction(self, flow: TurbulentFlow, prandtl: float) -> Pencil:
        """By molecules and eddies."""
        data = self._data(flow.state)
        steady, along, spread = (
            self.fluid.matrix(form, prandtl=prandtl, **data) for form in self.forms.conduction
        )
        return Pencil.conduction(self.fluid, self.twist) + Pencil(
            steady, along.T - along, spread, np.zeros(self.fluid.size)
        )

    def _data(self, state: Floats) -> dict[str, Any]:
        return {"state": state, "distance": self.distance, "nu": self.nu, "twist": self.twist}

    def _flow(self, state: Floats, driving: float) -> TurbulentFlow:
        fluid, velocity = self.fluid, state[:, :3]
        poisson = Factorisation(fluid.matrix(diffusion, twist=0.0), self.scalars)
        stream_function = poisson.solve(fluid.vector(circulation, velocity=velocity, twist=self.twist))
        eddy = Factorisation(self.mass, self.scalars).solve(
            fluid.vector(self.forms.viscosity, **self._data(state))
        )
        # In the viscous sublayer u+ = y+, so that y+ is the root of u y / nu.
        cells = self.mesh.region_cells("fluid")
        walled = np.isin(cells[:, :3], self.mesh.boundary_nodes(*WETTED))
        beside = cells[:, 3:][walled != np.roll(walled, -1, axis=1)]
        y_plus = np.sqrt(np.linalg.norm(velocity[beside], axis=1) * self.distance[beside] / self.nu).max()
        return TurbulentFlow(
            velocity,
            stream_function,
            driving / self.nu,
            self.basis.shape[1],
            np.maximum(eddy, 0.0),
            float(y_plus),
            state=state,
        )
