"""The laminar baselines that come from theory, against tables and a finite-volume solution."""

import numpy as np
import pytest
from scipy.linalg import eigh_tridiagonal

from tubefin.validation.correlations import CORRELATIONS

GRAETZ = np.geomspace(0.1, 1e4, 16)


def numerical_nusselt(ratio, wall, cells=600):
    """Mean Nu at each of GRAETZ, by eigenfunctions. A ratio of 0 is a tube; an annulus is heated inside."""
    faces = np.linspace(ratio, 1, cells + 1)
    radius, step = (faces[1:] + faces[:-1]) / 2, (1 - ratio) / cells
    flow = (1 - radius**2 - ((1 - ratio**2) * np.log(radius) / np.log(ratio) if ratio else 0)) * radius * step
    flow *= (1 - ratio**2) / 2 / flow.sum()
    diameter, heated, perimeter = 2 * (1 - ratio), (0 if ratio else -1), ratio or 1
    links = faces[1:-1] / step
    diagonal = np.append(links, 0) + np.append(0, links)
    diagonal[heated] += (wall == "temperature") * perimeter * 2 / step
    rates, modes = eigh_tridiagonal(diagonal / flow, -links / np.sqrt(flow[1:] * flow[:-1]))
    length = diameter**2 / GRAETZ[:, None]
    if wall == "temperature":
        bulk = np.exp(-rates * length) @ (np.sqrt(flow) @ modes) ** 2 / flow.sum()
        return -np.log(bulk) * flow.sum() * diameter / perimeter / length[:, 0]
    decay = rates[1:] * length
    response = (1 + np.expm1(-decay) / decay) @ (modes[heated, 1:] ** 2 / rates[1:])
    return diameter / (perimeter * response / flow[heated] + step / 2)


@pytest.mark.parametrize(("ratio", "nusselt"), [(0.1, 11.56), (0.25, 7.3708), (0.5, 5.7382)])
def test_annulus_against_the_tables(ratio, nusselt):
    result = CORRELATIONS["annulus-developed"](reynolds=100, diameter_ratio=ratio, wall="temperature")
    assert result.value == pytest.approx(nusselt, rel=2e-4)


def test_a_narrow_annulus_is_a_slot():
    slot = {"reynolds": 1, "diameter_ratio": 0.999}
    assert CORRELATIONS["annulus-friction"](**slot).value == pytest.approx(24, rel=1e-5)
    assert CORRELATIONS["annulus-developed"](**slot, wall="flux").value == pytest.approx(70 / 13, rel=3e-4)


@pytest.mark.parametrize("wall", ["flux", "temperature"])
@pytest.mark.parametrize("ratio", [0.2, 0.5, 0.9])
def test_annulus_entry_is_within_its_uncertainty(ratio, wall):
    entry = CORRELATIONS["annulus-entry"]
    result = entry(reynolds=1000, prandtl=1, length_ratio=1000 / GRAETZ, diameter_ratio=ratio, wall=wall)
    assert np.abs(result.value / numerical_nusselt(ratio, wall) - 1).max() < entry.uncertainty


@pytest.mark.parametrize(("name", "wall"), [("laminar-flux-entry", "flux"), ("hausen", "temperature")])
def test_tube_entry_is_within_its_uncertainty(name, wall):
    entry = CORRELATIONS[name]
    result = entry(reynolds=1000, prandtl=1, length_ratio=1000 / GRAETZ)
    assert np.abs(result.value / numerical_nusselt(0, wall) - 1).max() < entry.uncertainty
