"""The variables that correlations share. D is the length of the correlation's own basis."""

from .variable import Variable

REYNOLDS = Variable("reynolds", "Reynolds number Re, on the correlation's basis")
PRANDTL = Variable("prandtl", "Prandtl number Pr")
GRASHOF = Variable("grashof", "Grashof number Gr, on D and wall less bulk temperature", zero=True)
VISCOSITY_RATIO = Variable("viscosity_ratio", "bulk over wall viscosity, mu/mu_w")
LENGTH_RATIO = Variable("length_ratio", "length over diameter, L/D")
POSITION_RATIO = Variable("position_ratio", "distance from the inlet over diameter, x/D")
CRITICAL_REYNOLDS = Variable("critical_reynolds", "Reynolds number at which transition starts, Re_cr")

DIRECTION = Variable("direction", "what the wall does to the fluid", choices=("heating", "cooling"))
REGIME = Variable("regime", "the flow regime", choices=("laminar", "turbulent"))
WALL = Variable("wall", "what is uniform along the wall", choices=("flux", "temperature"))
INLET = Variable("inlet", "the tube's inlet", choices=("square-edged", "re-entrant", "bellmouth"))

FINS = Variable("fins", "number of fins, n")
HEIGHT_RATIO = Variable("height_ratio", "fin height over root diameter, e/D", zero=True, ceiling=0.499)
WIDTH_RATIO = Variable(
    "width_ratio",
    "mean fin width over root diameter, s/D; for a triangle, s = (4/3) e tan(apex angle/2)",
    zero=True,
    ceiling=1,
)
PITCH_RATIO = Variable("pitch_ratio", "axial fin pitch over root diameter, p/D; pi/(n tan beta) if helical")
HELIX_ANGLE = Variable("helix_angle", "angle of the fins to the axis, beta", "deg", zero=True, ceiling=90)
APEX_ANGLE = Variable("apex_angle", "angle between a fin's flanks, gamma", "deg", zero=True, ceiling=179)
AREA_RATIO = Variable("area_ratio", "flow area over that without fins, A_c/A_n", ceiling=1)
SURFACE_RATIO = Variable("surface_ratio", "heated surface over that without fins, S/S_n")
HYDRAULIC_RATIO = Variable("hydraulic_ratio", "hydraulic diameter over that without fins, D_h/D")
DIAMETER_RATIO = Variable("diameter_ratio", "root over shell diameter of an annulus, D_r/D_o", ceiling=0.999)

ROOT_DIAMETER = Variable("root_diameter", "diameter at the fin roots, D_r", "m")
FIN_HEIGHT = Variable("fin_height", "fin height, H", "m")
FIN_THICKNESS = Variable("fin_thickness", "mean fin thickness, t", "m")
FILM_COEFFICIENT = Variable("film_coefficient", "film coefficient on the finned side, h", "W/(m^2 K)")
FIN_EFFICIENCY = Variable("fin_efficiency", "fin efficiency, eta_f", ceiling=1)
ROOT_SURFACE = Variable("root_surface", "surface between the fins per length, A_root", "m^2/m", zero=True)
FIN_SURFACE = Variable("fin_surface", "surface of the fins per length, A_fin", "m^2/m")
