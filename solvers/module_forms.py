"""Weak forms on a repeating cell."""

from typing import Any

import ufl

from .assembly import SCALAR, VECTOR, weak_form

DAMPING = 0.08
"""The diffusivity along the flow of what varies within a cell, over speed times cell length."""


@weak_form(SCALAR, SCALAR)
def transport(t: Any, v: Any, velocity: Any, potential: Any) -> Any:
    return ufl.dot(velocity - ufl.grad(potential), ufl.grad(t)) * v


@weak_form(SCALAR, SCALAR)
def axial_transport(t: Any, v: Any, velocity: Any, potential: Any) -> Any:
    return (velocity[2] - potential.dx(2)) * t * v


@weak_form(SCALAR, SCALAR)
def weighted_diffusion(t: Any, v: Any, diffusivity: Any) -> Any:
    return diffusivity * ufl.dot(ufl.grad(t), ufl.grad(v))


def _along_flow(field: Any, test: Any, stirring: Any, number: Any) -> Any:
    """Diffusion along the flow, which fades where the molecular one already crosses a cell in time.

    `stirring` holds the mean velocity and then its covariances, and `number` is the Reynolds or Peclet number.
    """
    inverse = ufl.JacobianInverse(ufl.domain.extract_unique_domain(stirring))
    metric = inverse.T * inverse
    tensor = ufl.as_matrix(
        [[stirring[i] * stirring[j] + stirring[3 + 3 * i + j] for j in range(3)] for i in range(3)]
    )
    rate = ufl.sqrt(abs(ufl.inner(tensor, metric)) + (12 / number) ** 2 * ufl.inner(metric, metric))
    return number * DAMPING / rate * ufl.inner(ufl.dot(ufl.grad(field), tensor), ufl.grad(test))


damping = weak_form(SCALAR, SCALAR)(_along_flow)


@weak_form(VECTOR)
def damping_force(v: Any, fine: Any, stirring: Any, number: Any) -> Any:
    return _along_flow(fine, v, stirring, number)


@weak_form(SCALAR)
def axial_flow(v: Any, field: Any, velocity: Any, potential: Any) -> Any:
    return axial_transport.integrand(field, v, velocity, potential)


@weak_form(SCALAR)
def crossing_rate(v: Any, velocity: Any) -> Any:
    """The square of how many cells the flow crosses in a unit of time."""
    crossed = ufl.JacobianInverse(ufl.domain.extract_unique_domain(velocity)) * velocity
    return ufl.dot(crossed, crossed) * v
