"""Laminar flow of water in Olivier's (2009) tubes, isothermal and cooled."""

from .study import FANNING, NUSSELT, Fit, Reference, Run, Study, Tables

WALL = 294.15
REYNOLDS = (1050, 1600, 2150)
INLETS = {
    "r1": ((341.1, 8.988), (326.9, 13.696), (320.5, 18.403)),
    "r2": ((318.7, 11.787), (312.2, 17.962), (309.3, 24.136)),
    "e1": ((337.0, 9.133), (324.3, 13.917), (318.7, 18.701)),
    "e2": ((337.8, 9.054), (324.9, 13.796), (319.1, 18.538)),
    "e3": ((318.7, 11.794), (312.2, 17.971), (309.3, 24.149)),
    "e4": ((318.0, 11.935), (311.7, 18.186), (308.9, 24.437)),
}
"""Kelvins and g/s that give those Re and a Gr of 2e5 at the log-mean temperature, on a guess of Nu = 14."""
QUICK = {("r1", 1600), ("r2", 1050)}

WARM_INLET = (
    "To reach the fit's Gr, our inlet is warmer than the rig's, so the properties vary more along the tube. The "
    "thesis calls the fit's exponents on Pr and L/D tentative."
)
ANALOGY = "Eq. 4.10 is an analogy with heat transfer, whose own scatter in laminar flow reaches 20 %."
E4_HEIGHT = "The height of E4's fins is in doubt: we take the 0.40 mm that its areas need, and its table has 0.467 mm."
OTHER_RIGS = "Oliver's fit is to other rigs, and lies 10 % below Olivier's own data."


def _references(tube: str) -> tuple[Reference, ...]:
    if tube.startswith("e"):
        return (
            Reference(FANNING, "Eq. 6.31", Fit("olivier-6.31"), if_low=E4_HEIGHT if tube == "e4" else ""),
            Reference(NUSSELT, "Eq. 6.24", Fit("olivier-6.24")),
        )
    return (
        Reference(FANNING, "Eq. 4.10", Fit("olivier-4.10"), if_low=ANALOGY),
        Reference(NUSSELT, "Eq. 4.13", Fit("olivier-4.13"), if_high=WARM_INLET if tube == "r1" else ""),
        Reference(NUSSELT, "Oliver (1962)", Fit("oliver"), if_high=OTHER_RIGS, aside=True),
    )


def _cooled(tube: str, reynolds: int, inlet: float, grams: float) -> Run:
    case: Tables = {
        "geometry": {"specimen": f"olivier-{tube}"},
        "fluid": {"name": "water", "temperature": inlet},
        "flow": {"mass_flow": grams / 1000},
        "thermal": {"wall_temperature": WALL},
        "solver": {"model": "developing"},
    }
    label = f"{tube.upper()}, {grams:.1f} g/s from {inlet - 273.15:.0f} °C"
    return Run(label, case, _references(tube), (tube, reynolds) in QUICK)


def _isothermal(tube: int, reynolds: int) -> Run:
    case: Tables = {
        "geometry": {"specimen": f"olivier-e{tube}"},
        "fluid": {"name": "water", "temperature": "25 degC"},
        "flow": {"reynolds": reynolds},
        "solver": {"model": "fully-developed"},
    }
    reference = Reference(FANNING, "Eq. 6.3", Fit("olivier-6.3"))
    return Run(f"E{tube}, Re {reynolds:,}", case, (reference,), quick=reynolds == 1000)


ISOTHERMAL = Study(
    "olivier-isothermal",
    "validation",
    "Olivier (2009): laminar friction",
    "Fully developed, isothermal flow past low helical fins. The aim is the fit's own rms scatter.",
    {FANNING: 0.073},
    tuple(_isothermal(tube, reynolds) for tube in (1, 2, 3, 4) for reynolds in (500, 1000, 1800)),
)
COOLED = Study(
    "olivier-laminar",
    "validation",
    "Olivier (2009): laminar cooling",
    "Water is cooled in two plain (R) and four finned (E) level tubes, with buoyancy. The wall is at 21 °C, and the "
    "inlet is as warm as brings Gr into the range of his fits. His own inlet was at 40 to 45 °C, at which the "
    "14.5 mm tubes fall below that range at low Re. Re and Gr are at the mean bulk temperature.",
    {FANNING: 0.10, NUSSELT: 0.10},
    tuple(
        _cooled(tube, reynolds, *inlet)
        for tube, inlets in INLETS.items()
        for reynolds, inlet in zip(REYNOLDS, inlets, strict=True)
    ),
    details={
        "Re": lambda found: f"{found['nominal']['reynolds']:,.0f}",
        "Gr/1e5": lambda found: f"{found['grashof'] / 1e5:.2f}",
    },
)
