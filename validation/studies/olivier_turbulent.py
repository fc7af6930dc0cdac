"""Turbulent flow of water in Olivier's (2009) finned tubes, against the three fits that he tried or made."""

from .study import FANNING, NUSSELT, Fit, Reference, Run, Study
from .turbulence import AIMS, DETAILS, ISOTROPIC, WATER, section

JENSEN, CARNAVOS = "Jensen and Vlakancic (1999)", "Carnavos (1980)"
BELOW_DATA = "Jensen and Vlakancic's Nu lies below Olivier's own data for these tubes, by 22 % rms."
EXTRAPOLATED = "The fit is used outside its range of Re."


def _run(tube: int, reynolds: int) -> Run:
    slow = reynolds < 10_000  # where Carnavos's range begins, and past the end of that of Eq. 6.27

    def fit(name: str, source: str, outside: bool = False, if_high: str = "") -> Reference:
        quantity = FANNING if name.endswith("friction") else NUSSELT
        if outside:
            return Reference(
                quantity, source, Fit(name), if_high=EXTRAPOLATED, if_low=EXTRAPOLATED, aside=True
            )
        return Reference(quantity, source, Fit(name), if_high=if_high, if_low=ISOTROPIC)

    references = (
        fit("jensen-vlakancic-friction", JENSEN),
        fit("carnavos-friction", CARNAVOS, slow),
        fit("olivier-6.27", "Eq. 6.27", not slow),
        fit("jensen-vlakancic-nusselt", JENSEN, if_high=BELOW_DATA),
        fit("carnavos-nusselt", CARNAVOS, slow),
    )
    case = section(f"olivier-e{tube}", WATER, -100.0, reynolds=reynolds)
    return Run(f"E{tube}, Re {reynolds:,}", case, references, quick=(tube, slow) == (1, True))


STUDY = Study(
    "olivier-turbulent",
    "validation",
    "Olivier (2009): turbulent flow",
    "Water at 35 °C is cooled past low helical fins. The fits differ among themselves by more than the aim. Beside "
    "the model that answered stands the other's answer over it, which is a least estimate of the model error.",
    AIMS,
    tuple(_run(tube, reynolds) for reynolds in (7000, 20_000) for tube in (1, 2, 3, 4)),
    details=DETAILS,
)
