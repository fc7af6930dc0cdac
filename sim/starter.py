"""A commented case file to start from."""

import dataclasses

from tubefin.geometries import KINDS

from .cases.case import FORMAT
from .cases.geometry import Geometry
from .cases.table import known_name

HEADER = """\
# A tubefin case. Run it with:  tubefin run {name} --out results
# A bare number is SI (angles: degrees). A string carries its unit: "0.4 mm", "5/8 in", "42 degC".
format = {format}

[geometry]
"""
WALL = """\
wall_thickness = "1 mm"
material = "copper"          # a metal's name, a conductivity, or "ideal"
"""
LENGTH = """\
# length = "1 m"             # with it, a laminar flow with buoyancy is followed along the tube, in a minute or so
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
    "interrupted-fin-tube": """\
diameter = "30 mm"           # at the fin roots
fins = 6                     # in each row
fin_height = "7.5 mm"
fin_thickness = "0.6 mm"
fin_length = "30 mm"
arrangement = "staggered"    # or "in-line"; gap_length sets the bare length between rows
""",
    "spine-fin-annulus": """\
diameter = "12 mm"           # at the spines' roots
shell_diameter = "27 mm"
fin_pitch = "3.2 mm"         # the advance of the helix in one turn
spines_per_turn = 24
fin_height = "7 mm"          # 7.5 mm would touch the shell
fin_thickness = "0.4 mm"
fin_width = "1.2 mm"         # also tip_width, tip_thickness, twist_angle, stagger; or section = "round"
""",
    "low-fin-tube": """\
diameter = "16.5 mm"         # at the fin roots; the wall lies inside
fins_per_inch = 19           # or fin_pitch
fin_height = "1.3 mm"
fin_thickness = "0.4 mm"     # at the root; taper it with tip_thickness
""",
}
FILM = """
[fluid]
temperature = "30 degC"

[thermal]
film_coefficient = "1000 W/(m^2 K)"   # on the fins; in a duct, [flow] and a fluid's name can give it instead
wall_temperature = "60 degC"          # of the unfinned face; or heat_flux, or an outside film
# fouling = "2e-4 m^2 K/W"
# contact_resistance = "1e-5 m^2 K/W"

[solver]
model = "fin-conduction"
"""
DUCT = """
[fluid]
name = "water"               # "air", "34% ethylene glycol"; or density, viscosity, specific_heat, conductivity
temperature = "30 degC"      # the bulk temperature

[flow]
reynolds = 500               # of the same duct without fins; or hydraulic_reynolds, mass_flow, velocity
# gravity = 0                # for forced convection alone, without a warning of buoyancy

[thermal]                    # on the wall's unfinned face; drop this table for friction alone
heat_flux = "2 kW/m^2"       # or wall_temperature; or outside_temperature with outside_coefficient

[solver]
{model}
# tolerance = 0.005          # the mesh is refined until its estimated relative error is below this
"""
SUITED = '# model = "fully-developed"  # by default, what suits the case: "developing" if it has a length and buoyancy'
QUICK = 'model = "fully-developed"    # seconds; "developing" follows its length with buoyancy, in a minute or more'
"""A specimen has a length, so the model that suits it would make a first run slow."""


def starter_case(name: str, kind: str | None, specimen: str | None) -> str:
    """The text of a case, to be saved as `name`, for a kind of geometry or a specimen."""
    if specimen is not None:
        geometry = Geometry.read({"specimen": specimen})
        lines = [f'specimen = "{geometry.specimen}"', "# Its dimensions, in SI. Uncomment one to change it."]
        for key, value in geometry.written().items():
            if key not in ("kind", "specimen"):
                lines.append(f'# {key} = "{value}"' if isinstance(value, str) else f"# {key} = {value:.6g}")
        kind, table = geometry.shape.kind, "\n".join(lines) + "\n"
    else:
        kind = known_name("kind", kind or "internal-fin-tube", KINDS)
        table = f'kind = "{kind}"\n{GEOMETRIES.get(kind) or _blanks(kind)}{WALL}{LENGTH * _sectioned(kind)}'
    rest = DUCT.format(model=QUICK if specimen else SUITED) if _sectioned(kind) else FILM
    return HEADER.format(name=" ".join(name.split()), format=FORMAT) + table + rest


def _sectioned(kind: str) -> bool:
    return hasattr(KINDS[kind], "wedge")


def _blanks(kind: str) -> str:
    """The keys to fill in, for a kind that has no example."""
    fields = dataclasses.fields(KINDS[kind])
    return "".join(f'{field.name} = ""\n' for field in fields if field.default is dataclasses.MISSING)
