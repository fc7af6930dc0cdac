"""The limits of each fit, against those that its source prints."""

import pytest

from tubefin.validation.correlations import CORRELATIONS

FLOW = ("reynolds", "prandtl", "grashof", "viscosity_ratio")
PRINTED = {
    # Olivier, Table 8.1 and Eq. 4.18
    "olivier-4.4": [(500, 20_000)],
    "olivier-5.2": [(500, 20_000)],
    "olivier-4.13": [(940, 2522), (4.43, 5.72), (1.5e5, 4.3e5), (0.695, 0.85)],
    "olivier-4.14": [(3000, 17_800), (3.73, 5.06), None, (0.678, 0.788)],
    "olivier-4.16": [(2000, 3000), (4.47, 5.30), (2.8e5, 4.1e5), (0.702, 0.797)],
    "olivier-4.18": [(940, 17_800), (3.73, 5.72), (1.5e5, 4.3e5), (0.678, 0.85)],
    "olivier-6.24": [(1030, 2198), (4.58, 5.67), (1.4e5, 2.5e5), (0.7, 0.847)],
    "olivier-6.27": [(3500, 8000), (4.5, 5.4)],
    "olivier-6.29": [(1900, 4000), (4.5, 5.4), (2.62e5, 4.45e5), (0.686, 0.804)],
    "olivier-6.31": [(1030, 2198), (4.58, 5.67), (1.4e5, 2.5e5), (0.7, 0.847)],
    "olivier-6.33": [(2500, 6956), (4.47, 5.39), (1.63e5, 4.45e5), (0.69, 0.84)],
    "olivier-6.35": [(2105, 2596), (4.47, 5.33), (2.8e5, 4.5e5), (0.69, 0.8)],
    # Olivier, Tables 2.1, 3.4, 6.1 and 6.2
    "ghajar-tam-laminar": [(280, 3800), (40, 160), (1000, 2.8e4), (1.2, 3.8)],
    "ghajar-tam-turbulent": [(7000, 49_000), (4, 34), None, (1.1, 1.7)],
    "ghajar-tam-re-entrant": [(1700, 9100), (5, 51), (4000, 2.1e5), (1.2, 2.2)],
    "ghajar-tam-square-edged": [(1600, 10_700), (5, 55), (4000, 2.5e5), (1.2, 2.6)],
    "ghajar-tam-bellmouth": [(3300, 11_100), (13, 77), (6000, 1.1e5), (1.2, 3.1)],
    "oliver": [None, (1.9, 326), (29, 1.6e5)],
    "palen-taborek": [(0.1, 2000), (20, 1e4), (0, 1e7), (1e-3, 55)],
    "carnavos-friction": [(1e4, 1e5)],
    "carnavos-nusselt": [(1e4, 1e5), (0.7, 30)],
    "ravigururajan-bergles-friction": [(5000, 250_000)],
    "ravigururajan-bergles-nusselt": [(5000, 250_000), (0.66, 37.6)],
    "jensen-vlakancic-friction": [(2000, 80_000)],
    "jensen-vlakancic-nusselt": [(2000, 80_000)],
    # Kedzierski and Kim, under Eq. 13
    "kedzierski-kim-6": [(100, 1400)],
    "kedzierski-kim-13": [(100, 1400), (4, 22)],
    "kedzierski-kim-14": [(100, 1400), (4, 22)],
    # El-Sayed et al., section 1 on the hydraulic diameter, and section 3 on the tube's
    "el-sayed-6-continuous": [(5000, 50_000)],
    "el-sayed-friction-continuous": [(1e4, 1e5)],
}


@pytest.mark.parametrize("name", PRINTED)
def test_the_flow_is_limited_as_printed(name):
    for variable, limits in zip(FLOW, PRINTED[name], strict=False):
        if limits:
            assert CORRELATIONS[name].variable(variable).range == limits
