"""A case's tables, read and checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .geometry import Geometry
from .properties import Properties, bulk_properties
from .tables import Flow, Fluid, Solver, Thermal


@dataclass(frozen=True)
class Inputs:
    """Everything in SI. Without `thermal` the flow is isothermal."""

    geometry: Geometry
    fluid: Fluid
    flow: Flow
    thermal: Thermal | None
    solver: Solver
    properties: Properties

    @classmethod
    def read(cls, tables: Mapping[str, Any]) -> "Inputs":
        """Raises InputError."""
        geometry = Geometry.read(required_table(tables, "geometry"))
        fluid = Fluid.read(required_table(tables, "fluid"))
        flow = Flow.read(required_table(tables, "flow"))
        thermal = Thermal.read(tables["thermal"]) if "thermal" in tables else None
        return cls(
            geometry, fluid, flow, thermal, Solver.read(tables.get("solver", {})), bulk_properties(fluid)
        )

    def written(self) -> dict[str, dict[str, Any]]:
        """The tables, as `read` takes them."""
        tables = {name: getattr(self, name) for name in ("geometry", "fluid", "flow", "thermal", "solver")}
        return {name: table.written() for name, table in tables.items() if table}


def required_table(tables: Mapping[str, Any], name: str) -> Any:
    """The table of this name."""
    if name not in tables:
        raise InputError(name, f"the case has no [{name}] table. `tubefin new` writes a case to start from.")
    return tables[name]
