"""A steady mean flow from a rough start: Newton's method, damped by a pseudo time step that grows."""

from contextlib import suppress

import numpy as np

from tubefin.geometries.mesh import Floats, Mesh

from .convergence import LinearSolveError, NotConvergedError
from .mean_flow import MeanFlow
from .newton import Newton

TOLERANCE = 1e-4
"""On the rms of the last change, over each field's scale."""
MOST_STEPS = 80
LARGEST_CHANGE = 0.6


def settle(equations: MeanFlow, coarser: tuple[Mesh, Floats] | None = None) -> Floats:
    """The state, from the fields on a coarser mesh if they lead to it, and else from the law of the wall."""
    if coarser:
        start = equations.warm_start(*coarser)
        with suppress(LinearSolveError):
            if (state := Newton(TOLERANCE, patience=20, most_inverses=2).solve(equations, start)) is not None:
                return state
        with suppress(NotConvergedError):
            return _marched(equations, start, 30.0)
    return _marched(equations, equations.cold_start(), 1.0)


def _marched(equations: MeanFlow, state: Floats, courant: float) -> Floats:
    previous = np.zeros_like(equations.fields(state))
    for _ in range(MOST_STEPS):
        change = -equations.inverse(state, courant)(equations.residual(state))
        relative = equations.fields(change) / equations.scales(state)
        largest, size = float(np.abs(relative).max()), np.linalg.norm(equations.weights(state) * change)
        # The models' switches can send Newton's method back and forth, which half a step ends.
        swinging, previous = np.vdot(relative, previous) < -0.5 * np.vdot(relative, relative), relative
        share = min(LARGEST_CHANGE / largest, 0.5 if swinging else 1.0)
        state = state + share * change
        if courant > 100 and size < 3 * TOLERANCE and abs(change[-1]) < TOLERANCE * state[-1]:
            return state
        growth = 4.0 if largest < LARGEST_CHANGE / 2 else 1.5 if largest < LARGEST_CHANGE else max(share, 0.3)
        courant = min(courant * growth, 1e6)
    raise NotConvergedError("No steady mean flow was found.", remedy="the other flow.turbulence")
