"""Conversions between bases, against their definitions in dimensional terms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tubefin.geometries.shape import Duct
from tubefin.validation import bases
from tubefin.validation.bases import EFFECTIVE, EL_SAYED, HYDRAULIC, NOMINAL, ROOT, Basis
from tubefin.validation.specimens import SPECIMENS

DUCTS = [shape for specimen in SPECIMENS.values() if isinstance(shape := specimen.shape, Duct)]
BASES = [value for value in vars(bases).values() if isinstance(value, Basis)]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.sampled_from(BASES),
    st.sampled_from(DUCTS),
    st.sampled_from(["reynolds", "fanning", "nusselt"]),
    st.floats(1e-3, 1e6),
    st.floats(1, 1e5) | st.just(math.inf),
)
def test_round_trip(basis, duct, quantity, value, metal):
    there = basis.from_nominal(quantity, value, duct, metal)
    assert basis.to_nominal(quantity, there, duct, metal) == pytest.approx(value, rel=1e-10)


@pytest.mark.parametrize("duct", DUCTS, ids=lambda duct: duct.kind)
def test_one_flow_on_each_basis(duct):
    flow, viscosity, gradient, heat = 2e-4, 1e-6, 0.3, 40.0  # m^3/s, m^2/s, dp/dz over rho, q' over k dT

    def numbers(length, area, surface):
        velocity = flow / area
        return {
            "reynolds": velocity * length / viscosity,
            "fanning": gradient * length / (2 * velocity**2),
            "nusselt": heat * length / surface,
        }

    nominal = numbers(duct.nominal_diameter, duct.nominal_area, math.pi * duct.diameter)
    for basis, expected in {
        NOMINAL: nominal,
        ROOT: numbers(duct.nominal_diameter, duct.flow_area, math.pi * duct.diameter),
        HYDRAULIC: numbers(duct.hydraulic_diameter, duct.flow_area, duct.heated_surface),
    }.items():
        for quantity, value in nominal.items():
            assert basis.from_nominal(quantity, value, duct) == pytest.approx(expected[quantity])


def test_efficiency_is_el_sayeds_fin_of_equations_15_and_20_to_22():
    duct = SPECIMENS["el-sayed-6-continuous"].shape
    film, air, metal, height, thickness = 150.0, 0.028, 15.0, 7.5625e-3, 0.6e-3
    parameter = math.sqrt(2 * film / (metal * thickness)) * (height + thickness / 2)
    perimeter = math.pi * 30.25e-3 + 2 * 6 * height * math.tanh(parameter) / parameter
    nusselt = film * duct.hydraulic_diameter / air
    nominal = bases.EL_SAYED_EFFECTIVE.to_nominal("nusselt", nusselt, duct, metal / air)
    assert nominal == pytest.approx(film * perimeter / (math.pi * air), rel=0.01)


def test_in_line_fins_convert_as_the_finned_section_does():
    continuous, in_line = (SPECIMENS[f"el-sayed-6-{name}"].shape for name in ("continuous", "in-line"))
    assert EL_SAYED.to_nominal("nusselt", 1, in_line) == pytest.approx(
        EL_SAYED.to_nominal("nusselt", 1, continuous), rel=1e-3
    )


def test_arrays_convert():
    duct, values = SPECIMENS["snider-3"].shape, np.array([10.0, 300.0])
    expected = [EFFECTIVE.from_nominal("nusselt", value, duct, 25) for value in values]
    np.testing.assert_allclose(EFFECTIVE.from_nominal("nusselt", values, duct, 25), expected)


def test_an_unknown_quantity_is_refused():
    with pytest.raises(ValueError, match="darcy"):
        HYDRAULIC.from_nominal("darcy", 1.0, DUCTS[0])
