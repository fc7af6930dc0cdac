"""A commented case file to start from."""

from .cases.geometry import Geometry
from .cases.table import known_name

HEADER = """\
# A tubefin case. Run it with:  tubefin run {name} --out results
# A bare number is SI (angles: degrees). A string carries its unit: "0.4 mm", "5/8 in", "42 degC".

[geometry]
"""
WALL = """\
wall_thickness = "1 mm"
material = "copper"          # a metal's name, a conductivity, or "ideal"
"""
GEOMETRIES = {
    "internal-fin-tube": """\
diameter = "20 mm"           # at the fin roots
fins = 8
fin_height = "3 mm"
fin_thickness = "1 mm"       # at the base; taper it with tip_thickness or apex_angle
helix_angle = 30             # from the axis; 0 for straight fins; or twist_length
""",
    "plain-tube": """\
diameter = "20 mm"           # the bore
""",
    "plain-annulus": """\
diameter = "20 mm"           # the outside of the inner tube
shell_diameter = "30 mm"     # the bore of the insulated shell
""",
}
DUCT = """
[fluid]
name = "water"               # "air", "34% ethylene glycol"; or density, viscosity, specific_heat, conductivity
temperature = "30 degC"      # the bulk temperature

[flow]
reynolds = 500               # of the same duct without fins; or hydraulic_reynolds, mass_flow, velocity

[thermal]                    # on the wall's unfinned face; drop this table for friction alone
heat_flux = "2 kW/m^2"       # or wall_temperature; or outside_temperature with outside_coefficient

[solver]
tolerance = 0.005            # the mesh is refined until its estimated relative error is below this
"""


def starter_case(name: str, kind: str | None, specimen: str | None) -> str:
    """The text of a case, to be saved as `name`, for a kind of geometry or a specimen."""
    if specimen is not None:
        geometry = Geometry.read({"specimen": specimen})
        lines = [f'specimen = "{geometry.specimen}"', "# Its dimensions, in SI. Uncomment one to change it."]
        for key, value in geometry.written().items():
            if key not in ("kind", "specimen"):
                lines.append(f'# {key} = "{value}"' if isinstance(value, str) else f"# {key} = {value:.6g}")
        table = "\n".join(lines) + "\n"
    else:
        kind = known_name("kind", kind or "internal-fin-tube", GEOMETRIES)
        table = f'kind = "{kind}"\n{GEOMETRIES[kind]}{WALL}'
    return HEADER.format(name=" ".join(name.split())) + table + DUCT
