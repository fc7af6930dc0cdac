"""The tubes that several benchmarks time, as a case's tables."""

WATER, AIR = {"name": "water", "temperature": "42 degC"}, {"name": "air", "temperature": "30 degC"}
METAL = {"wall_thickness": 0.001, "material": "copper"}
HELICAL = {
    "kind": "internal-fin-tube",
    "diameter": 0.02,
    "fins": 8,
    "fin_height": 0.003,
    "fin_thickness": 0.001,
    "helix_angle": 30,
}
ROWS = {
    "kind": "interrupted-fin-tube",
    "diameter": 0.03,
    "fins": 6,
    "fin_height": 0.0075,
    "fin_thickness": 0.0006,
    "fin_length": 0.03,
}
REYNOLDS = 500


def flow(model: str, geometry: dict | str, fluid: dict, **rate: float) -> dict:
    shape = {"specimen": geometry} if isinstance(geometry, str) else geometry | METAL
    thermal = {"wall_temperature": "21 degC"}
    return {"geometry": shape, "fluid": fluid, "flow": rate, "thermal": thermal, "solver": {"model": model}}


def changed(tables: dict, **changes: dict) -> dict:
    """A case with some keys of some tables replaced."""
    return tables | {name: tables.get(name, {}) | keys for name, keys in changes.items()}


TUBES = {
    "helical": flow("fully-developed", HELICAL, WATER, reynolds=REYNOLDS),
    **{
        way: flow("periodic-module", ROWS | {"arrangement": way}, AIR, reynolds=REYNOLDS)
        for way in ("in-line", "staggered")
    },
}
SMALL_MODULE = changed(
    TUBES["in-line"],
    geometry={"fin_thickness": 0.003, "fin_length": 0.006},
    flow={"reynolds": 50},
    solver={"tolerance": 0.2},
)
"""Compiles a module's forms in a few seconds."""
