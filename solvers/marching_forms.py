"""The weak form of the parabolised flow and energy equations on a cross-section.

Lengths are in root diameters, velocities in the inlet's nominal velocity U, properties in the inlet's, and
pressure in mu U / D. With h the enthalpy and b the buoyancy force,

    div (rho u) = 0
    Re rho (u . grad) u = G e_z - grad p + div (mu (grad u + grad u^T)) + b
    Pe rho u . grad h = div (kappa grad theta)

Along z a field changes quickly as the fins pass, and slowly as the flow develops. The quick change is kept
in every term. The slow one is kept in transport alone, as a backward difference; G stands for the pressure's.

A `state` is (u_x, u_y, w, theta, p), `fluid` is (rho, mu, kappa, h, b_x, b_y, b_z), and a station upstream is
(u_x, u_y, w, h, rho). A name ending in `_turn` is k d/dphi of that field: see `gravity_section`.
"""

from typing import Any

import ufl

from .assembly import SCALAR, Space, weak_form
from .screw import gradient

STATE = Space(2, 5)
AXIAL, TEMPERATURE, PRESSURE = 2, 3, 4
DENSITY, VISCOSITY, CONDUCTIVITY, ENTHALPY, BUOYANCY = range(5)


def _velocity(state: Any) -> Any:
    return ufl.as_vector([state[i] for i in range(3)])


def _gradient(field: Any, turn: Any, twist: Any) -> Any:
    along = ufl.as_vector([0, 0, 1])
    return gradient(field, twist) + (ufl.outer(turn, along) if field.ufl_shape else turn * along)


def _fluxes(state: Any, state_turn: Any, fluid: Any, twist: Any) -> tuple[Any, Any]:
    """The stress, and the heat flux with its sign changed."""
    strain = 2 * ufl.sym(_gradient(_velocity(state), _velocity(state_turn), twist))
    return (
        fluid[VISCOSITY] * strain - state[PRESSURE] * ufl.Identity(3),
        fluid[CONDUCTIVITY] * _gradient(state[TEMPERATURE], state_turn[TEMPERATURE], twist),
    )


@weak_form(STATE)
def balance(
    test: Any,
    state: Any,
    state_turn: Any,
    fluid: Any,
    fluid_turn: Any,
    last: Any,
    earlier: Any,
    curvature: Any,
    twist: Any,
    reynolds: Any,
    peclet: Any,
    **weights: Any,
) -> Any:
    """`weights` are those of the backward differences: a0 to a2 for the flow, and b0 to b2 for the heat."""
    u, v, rho, h = _velocity(state), _velocity(test), fluid[DENSITY], fluid[ENTHALPY]
    grad_u = _gradient(u, _velocity(state_turn), twist)
    upstream = [
        (weights[f"a{i}"], weights[f"b{i}"], s, s[4] * s[AXIAL]) for i, s in ((1, last), (2, earlier))
    ]
    mass = (
        rho * ufl.tr(grad_u)
        + ufl.dot(u, _gradient(rho, fluid_turn[DENSITY], twist))
        + weights["a0"] * rho * u[2]
        + sum(a * flux for a, _, _, flux in upstream)
    )
    inertia = rho * grad_u * u
    for a, _, station, flux in upstream:
        inertia += a * flux * (_velocity(station) - u)
    carried = (
        rho * ufl.dot(u, _gradient(h, fluid_turn[ENTHALPY], twist))
        + (weights["b0"] - weights["a0"]) * rho * u[2] * h
        + sum(flux * (b * station[3] - a * h) for a, b, station, flux in upstream)
        # Mass is conserved against linear functions alone. This, on the rest of h, conserves heat too.
        + mass * curvature
    )
    stress, conduction = _fluxes(state, state_turn, fluid, twist)
    force = ufl.as_vector([fluid[BUOYANCY + i] for i in range(3)])
    return (
        ufl.dot(reynolds * inertia - force, v)
        + ufl.inner(stress, gradient(v, twist))
        + peclet * carried * test[TEMPERATURE]
        + ufl.dot(conduction, gradient(test[TEMPERATURE], twist))
        - mass * test[PRESSURE]
    )


@weak_form(STATE)
def balance_turn(test_turn: Any, state: Any, state_turn: Any, fluid: Any, twist: Any) -> Any:
    """The terms of `balance` that take the test function's turn."""
    stress, conduction = _fluxes(state, state_turn, fluid, twist)
    return ufl.dot(stress[:, 2], _velocity(test_turn)) + conduction[2] * test_turn[TEMPERATURE]


@weak_form(STATE, STATE)
def balance_derivative(change: Any, test: Any, slopes: Any, theta: Any, fluid: Any, **data: Any) -> Any:
    """With the turns held. `slopes` are the derivatives of `fluid` at `theta`."""
    linearised = fluid + slopes * (data["state"][TEMPERATURE] - theta)
    return ufl.derivative(balance.integrand(test, fluid=linearised, **data), data["state"], change)


@weak_form(STATE, STATE)
def turn_derivative(
    turn: Any, test: Any, state: Any, fluid: Any, slopes: Any, reynolds: Any, peclet: Any
) -> Any:
    """The transport by the state's turn."""
    carried = peclet * slopes[ENTHALPY] * turn[TEMPERATURE] * test[TEMPERATURE]
    return fluid[DENSITY] * state[AXIAL] * (reynolds * ufl.dot(_velocity(turn), _velocity(test)) + carried)


@weak_form(STATE, STATE)
def turn_coupling(turn: Any, test: Any, twist: Any) -> Any:
    """Stress, conduction and continuity of the state's turn at the inlet's properties. It has a transpose."""
    strain = 2 * ufl.sym(gradient(_velocity(test), twist))
    return (
        ufl.dot(_velocity(turn), strain[:, 2])
        + turn[TEMPERATURE] * gradient(test[TEMPERATURE], twist)[2]
        - turn[AXIAL] * test[PRESSURE]
    )


@weak_form(SCALAR)
def mass_flow(test: Any, state: Any, density: Any) -> Any:
    return density * state[AXIAL] * test
