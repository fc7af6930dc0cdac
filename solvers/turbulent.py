"""Fully developed turbulent flow and conjugate heat transfer, on meshes that resolve the viscous sublayer."""

import math
from collections.abc import Callable

from tubefin.geometries.section_mesh import section_mesh
from tubefin.geometries.wedge import Sectioned

from .assembly import Patch
from .convergence import NotConvergedError, Refined, convergence_index, refine, require_balance
from .fully_developed import Problem, SectionSolution
from .section_heat import solve_heat
from .turbulence import MODELS
from .turbulent_flow import TurbulentFlow, TurbulentSection

MOST_UNKNOWNS = 200_000
SUBLAYER = 2.0
"""The thickest cell on a wall of the coarsest mesh, in wall units. Above Pr 1 it shrinks as the thermal sublayer."""


def solve_on(
    problem: Problem, model: str, level: int, coarser: SectionSolution | None = None
) -> SectionSolution:
    """The solution on one mesh, from that on a coarser one if there is one."""
    duct = problem.duct
    assert isinstance(duct, Sectioned)
    twist, length = duct.twist_rate * duct.diameter, duct.nominal_diameter / duct.diameter
    reynolds, speed, gap = (
        problem.reynolds / length,
        duct.nominal_area / duct.flow_area,
        duct.hydraulic_diameter / duct.diameter,
    )
    # Blasius's law only sizes the mesh and the first guess.
    friction = speed * math.sqrt(0.079 / 2 * (reynolds * speed * gap) ** -0.25) * math.hypot(1, twist / 2)
    sublayer = (
        SUBLAYER
        / (friction * reynolds)
        / (max(problem.prandtl, 1.0) ** (1 / 3) if problem.condition else 1.0)
    )
    mesh = section_mesh(duct, level, 0.06 * gap, sublayer)
    fluid = Patch.of_regions(mesh, "fluid")
    distance = duct.wedge().wall_distances(mesh.points, twist)
    section = TurbulentSection(
        mesh, fluid, MODELS[model], distance, duct.nominal_area / duct.diameter**2, twist, reynolds, friction
    )
    flow = None
    if coarser and isinstance(coarser.flow, TurbulentFlow):
        try:
            flow = section.solve(section.warm_start(coarser.mesh, coarser.flow.state), 30.0)
        except NotConvergedError:
            flow = None
    flow = flow or section.solve(section.cold_start(), 1.0)
    fanning = flow.pressure_gradient * length / (2 * reynolds)
    if problem.condition is None:
        return SectionSolution(mesh, flow, None, fanning, None)
    conduction = section.conduction(flow, problem.prandtl)
    heat = solve_heat(
        mesh,
        fluid,
        flow,
        twist,
        reynolds * problem.prandtl,
        problem.conductivity_ratio,
        problem.condition,
        conduction,
    )
    return SectionSolution(mesh, flow, heat, fanning, length / (math.pi * heat.root_temperature))


def solve(
    problem: Problem, model: str, tolerance: float, progress: Callable[[str], None] | None = None
) -> Refined[SectionSolution]:
    """The solution on the first mesh whose estimated errors are all within `tolerance`."""
    refined: Refined[SectionSolution] = refine(
        lambda level, coarser: solve_on(problem, model, level, coarser),
        tolerance,
        MOST_UNKNOWNS,
        progress,
        convergence_index,
    )
    if heat := refined.solution.heat:
        require_balance(heat.energy_imbalance, tolerance)
    return refined
