"""The `fully-developed` model: units in, the laminar section solver, units out."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from tubefin.geometries.mesh import Floats

from ..cases.inputs import Inputs
from ..fields import section_fields
from ..result import Errors, MeshSize, Result
from . import validity
from .record import restated
from .stream import Heat, Stream

if TYPE_CHECKING:
    from tubefin.solvers.section_heat import SectionHeat


def simulate(inputs: Inputs, progress: Callable[[str], None]) -> Result:
    """Solve the case. Raises InputError before any solve if this model does not suit it."""
    stream = validity.laminar_section(inputs, "fully-developed")

    from tubefin.solvers.fully_developed import Problem, solve

    prandtl = stream.properties.prandtl
    problem = Problem(stream.duct, stream.reynolds, prandtl, stream.conductivity_ratio, stream.condition)
    refined = solve(problem, inputs.solver.tolerance_or(), progress)
    solution, section = refined.solution, refined.solution.heat
    mesh = solution.mesh

    values = {"velocity": stream.velocity * solution.flow.velocity}
    heat, wetted, more = None, [], {}
    if section and solution.nusselt:
        heat = Heat(solution.nusselt, _heat_per_length(stream, section))
        values |= _temperatures(stream, section, heat)
        metal = values["temperature"][
            np.union1d(mesh.region_nodes("wall", "fin"), mesh.boundary_nodes("root"))
        ]
        validity.require_possible(metal.min())
        surface = values["temperature"][mesh.boundary_nodes("root", "fin")]
        wetted = [surface.max(), surface.min()]
        more = _extremes(stream, section, heat, metal)
    conditions = stream.conditions(stream.wall_temperature(heat) if heat else None)
    return Result(
        model="fully-developed",
        origin="simulated",
        error=Errors(**refined.errors),
        tolerance=inputs.solver.tolerance_or(),
        fin_efficiency=section.fin_efficiency if section else None,
        energy_imbalance=section.energy_imbalance if section else None,
        warnings=[
            *validity.fully_developed_warnings(
                stream, conditions, section.axial_conduction if section else 0.0
            ),
            *validity.general_warnings(inputs, *wetted),
            *validity.speed_warnings(stream),
        ],
        mesh=MeshSize(level=refined.level, cells=len(mesh.cells), unknowns=solution.unknowns),
        fields=section_fields(mesh, stream.duct.diameter, values),
        **restated(inputs),
        **stream.answers(conditions, solution.fanning, heat, **more),
    )


def _heat_per_length(stream: Stream, section: "SectionHeat") -> float:
    thermal = stream.inputs.thermal
    assert thermal is not None
    if thermal.temperature is None or section.outside_temperature is None:
        return (thermal.heat_flux or 0.0) * np.pi * stream.duct.back_diameter
    difference = thermal.temperature - stream.inputs.fluid.temperature
    return stream.properties.conductivity * difference / section.outside_temperature


def _temperatures(stream: Stream, section: "SectionHeat", heat: Heat) -> dict[str, Floats]:
    """The temperature, and its rate of change along the tube for one who turns with the fins."""
    scale = heat.per_length / stream.properties.conductivity
    slope = section.bulk_gradient - section.decay * section.temperature
    return {
        "temperature": stream.inputs.fluid.temperature + scale * section.temperature,
        "axial_temperature_gradient": scale * slope / stream.duct.diameter,
    }


def _extremes(stream: Stream, section: "SectionHeat", heat: Heat, metal: Floats) -> dict[str, Any]:
    scale = heat.per_length / stream.properties.conductivity / stream.duct.diameter
    return {
        "hottest_metal": metal.max(),
        "coldest_metal": metal.min(),
        "bulk_temperature_gradient": scale * section.bulk_gradient,
        "decay_length": stream.duct.diameter / section.decay if section.decay else None,
    }
