"""Synthetic readings from closed forms give back the film and friction that made them."""

import csv
import json
import math

import numpy as np
import pytest

import tubefin

FLUID = {"density": 1000, "viscosity": 1e-3, "specific_heat": 4000, "conductivity": 0.6}
CASE = {
    "geometry": {
        "kind": "plain-tube",
        "diameter": 0.02,
        "wall_thickness": 0.002,
        "material": 15,
        "length": 2,
    },
    "fluid": FLUID,
    "other_side": FLUID | {"shell_diameter": 0.03},
    "rig": {"pressure_length": 1.5},
}
FLOW, FILM, FANNING = 0.05, 900.0, 0.01
SURFACE, RATE = math.pi * 0.02 * 2, FLOW * 4000
WALL = math.log(24 / 20) / (2 * math.pi * 15 * 2)
REYNOLDS, NUSSELT = 4 * FLOW / (math.pi * 0.02 * 1e-3), FILM * 0.02 / 0.6
DROP = 2 * FANNING * 1.5 / 0.02 * 1000 * (FLOW / 1000 / (math.pi * 0.01**2)) ** 2
OUTLET = 60 - 40 * math.exp(-FILM * SURFACE / RATE)
SINGLE = {
    "flow [kg/s]": FLOW,
    "T in [C]": 20,
    "T out [C]": OUTLET,
    "wall [C]": 60 + RATE * (OUTLET - 20) * WALL,
    "dp [Pa]": DROP,
}


@pytest.fixture
def reduce(tmp_path):
    def reduced(*rows, out=None, **tables):
        with (tmp_path / "rig.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([["Synthetic data"], rows[0], *(row.values() for row in rows)])
        case = CASE | {name: CASE.get(name, {}) | keys for name, keys in tables.items()}
        return tubefin.reduce(case, tmp_path / "rig.csv", out)

    return reduced


def assert_recovered(point, rel=1e-9):
    assert (point.reynolds, point.fanning, point.nusselt) == pytest.approx(
        (REYNOLDS, FANNING, NUSSELT), rel=rel
    )


def test_single_stream(reduce):
    reduction = reduce(SINGLE)
    assert (reduction.method, reduction.origin) == ("single-stream", "synthetic")
    assert_recovered(reduction.points[0])
    assert reduction.points[0].nusselt_uncertainty is None


def test_thermocouples_inside_the_wall(reduce):
    row = SINGLE | {"wall [C]": 60 + RATE * (OUTLET - 20) * math.log(21 / 20) / (2 * math.pi * 15 * 2)}
    assert_recovered(reduce(row, rig={"thermocouple_diameter": "21 mm"}).points[0])


def test_an_annulus_is_on_its_own_hydraulic_diameter(reduce):
    point = reduce(
        SINGLE | {"wall [C]": 60},
        geometry={"kind": "plain-annulus", "shell_diameter": 0.03},
        other_side={"shell_diameter": None},
    ).points[0]
    speed = FLOW / 1000 / (math.pi / 4 * (0.03**2 - 0.02**2))
    expected = (speed * 0.01 / 1e-6, DROP / 1.5 * 0.01 / (2000 * speed**2), FILM * 0.01 / 0.6)
    assert (point.reynolds, point.fanning, point.nusselt) == pytest.approx(expected)


@pytest.mark.parametrize("outlet", [{}, {"T out [C]": 25}])
def test_uniform_flux(reduce, outlet):
    places = [0.9, 1.2, 1.9]
    walls = {
        f"Tw{index} [C]": 20 + 5 * place / 2 + 1000 / (FILM * SURFACE) + 1000 * WALL
        for index, place in enumerate(places)
    }
    row = {"flow [kg/s]": FLOW, "T in [C]": 20, "dp [Pa]": DROP, "power [kW]": 1.04 if outlet else 1} | outlet
    (point,) = reduce(row | dict(reversed(walls.items())), rig={"wall_positions": places}).points
    assert_recovered(point)
    assert point.local_nusselt == pytest.approx([NUSSELT] * 3)
    assert point.energy_imbalance == (pytest.approx(-0.04 / 1.02) if outlet else None)


def two_streams(counter, other_film, other_rate=300.0):
    """The exponential profiles of a constant U, from the finned stream's inlet. The wall's is its outer face's mean."""
    ua, way = 1 / (1 / (FILM * SURFACE) + WALL + 1 / (other_film * math.pi * 0.024 * 2)), 1 if counter else -1
    decay, along = ua * (1 / RATE - way / other_rate), np.linspace(0, 1, 20001)
    heat = 30 * ua * -np.expm1(-decay * along) / decay
    bulk, opposite = 20 + heat / RATE, 50 + way * heat / other_rate
    wall = np.trapezoid(opposite, along) - heat[-1] / (other_film * math.pi * 0.024 * 2)
    inlet, outlet = opposite[[-1, 0]][::way]
    row = {"annulus flow [kg/s]": other_rate / 4000, "T in, annulus [C]": inlet, "T out, annulus [C]": outlet}
    return SINGLE | row | {"T out [C]": bulk[-1], "wall [C]": wall}


@pytest.mark.parametrize("arrangement", ["counter", "parallel"])
@pytest.mark.parametrize("measured", [True, False])
def test_lmtd(reduce, arrangement, measured):
    row = two_streams(arrangement == "counter", 2500)
    given = {} if measured else {"film_coefficient": 2500}
    row = {name: value for name, value in row.items() if measured or name != "wall [C]"}
    reduction = reduce(row, exchanger={"arrangement": arrangement}, other_side=given)
    assert reduction.method == "lmtd"
    assert_recovered(reduction.points[0], rel=1e-7)
    assert reduction.points[0].energy_imbalance == pytest.approx(0, abs=1e-12)


def test_lmtd_with_the_other_side_from_gnielinski(reduce):
    reynolds, prandtl = 4 * 1.0 / (math.pi * 0.054 * 1e-3), 4 / 0.6
    eighth = (0.79 * math.log(reynolds) - 1.64) ** -2 / 8
    film = (
        eighth
        * (reynolds - 1000)
        * prandtl
        / (1 + 12.7 * eighth**0.5 * (prandtl ** (2 / 3) - 1))
        * 0.6
        / 0.006
    )
    row = {name: value for name, value in two_streams(True, film, 4000.0).items() if name != "wall [C]"}
    reduction = reduce(row, rig={"method": "lmtd"})
    assert_recovered(reduction.points[0], rel=1e-3)
    assert any("not measured but taken from gnielinski" in warning for warning in reduction.warnings)


def test_uncertainties_are_the_root_sum_of_squares_of_the_exact_derivatives(reduce):
    """Re ~ m/(D mu), f ~ dp D^5/(m^2 L), and Nu = m c ln(first/second)/(pi k L)."""
    margins = {
        "temperature": "0.18 degF",
        "wall_temperature": 0.3,
        "flow": "1.8 kg/h",
        "pressure_drop": "2 %",
    }
    margins |= {"diameter": "0.1 mm", "length": "0.2 %", "viscosity": "1 %", "conductivity": "2 %"}
    (point,) = reduce(SINGLE | {"wall [C]": 60}, geometry={"material": "ideal"}, uncertainty=margins).points
    first, second = 40, 60 - OUTLET
    logarithm = math.hypot(0.1 / first, 0.1 / second, 0.3 * (1 / first - 1 / second)) / math.log(
        first / second
    )
    assert point.reynolds_uncertainty == pytest.approx(math.hypot(0.01, 0.005, 0.01), rel=1e-3)
    assert point.fanning_uncertainty == pytest.approx(math.hypot(0.02, 0.025, 0.02, 0.002), rel=1e-3)
    assert point.nusselt_uncertainty == pytest.approx(math.hypot(0.01, logarithm, 0.02, 0.002), rel=1e-3)


def test_an_instrument_without_a_margin_leaves_what_depends_on_it_blank(reduce):
    reduction = reduce(SINGLE, uncertainty={"temperature": 0.1, "flow": "1 %"})
    assert reduction.points[0].fanning_uncertainty is None
    assert reduction.points[0].reynolds_uncertainty == pytest.approx(0.01, rel=1e-3)
    assert any("has no pressure_drop" in warning for warning in reduction.warnings)


@pytest.mark.parametrize(
    "headings",
    [
        ["m_dot_kg_s", "T_in_C", "T_out_degC", "T_wall_C", "dp_Pa"],
        ["Mass flow rate kg/s", "Inlet temp (°C)", "Outlet temp (°C)", "Wall temp (°C)", "\u0394p / Pa"],
        ["tube flow [kg/s]", "Tin [C]", "Tout [C]", "Tw [C]", "Pressure drop, Pa"],
    ],
)
def test_headings_as_people_write_them(reduce, headings):
    assert_recovered(reduce({"t [s]": 60} | dict(zip(headings, SINGLE.values(), strict=True))).points[0])


def test_columns_named_in_the_case_and_other_units(reduce):
    row = {
        "FT1 [L/min]": 3,
        "a [degF]": 67,
        "b [degF]": 69,
        "c [K]": OUTLET + 273.15,
        "d [C]": SINGLE["wall [C]"],
    }
    columns = {"volume_flow": "FT1", "inlet_temperature": ["a", "b"], "outlet_temperature": "c [K]"}
    columns |= {"wall_temperature": "d", "pressure_drop": "e"}
    assert_recovered(reduce(row | {"e [mm H2O]": DROP / 9.80665}, rig={"columns": columns}).points[0])


def test_doubtful_rows_are_named_and_spoil_no_others(reduce):
    changes = [
        {},
        {"dp [Pa]": ""},
        {"wall [C]": ""},
        {"wall [C]": 30},
        {"T out [C]": "", "wall [C]": ""},
        {"T out [C]": 20.05},
    ]
    reduction = reduce(*(SINGLE | change for change in changes))
    assert [point.nusselt for point in reduction.points] == pytest.approx([NUSSELT, NUSSELT, *[None] * 4])
    assert [point.fanning for point in reduction.points] == pytest.approx([FANNING, None, *[FANNING] * 4])
    for start in (
        "Row 4, column E",
        "Row 5, column D",
        "Row 6: no Nu",
        "Row 7: no reading of heat",
        "Row 8: no Nu",
    ):
        assert any(warning.startswith(start) for warning in reduction.warnings), start


def test_a_temperature_that_is_not_recognised_is_not_dropped_in_silence(reduce):
    reduction = reduce(SINGLE | {"TC7 [C]": 61, "date": "2024-03-01"})
    assert reduction.unused_columns == ["TC7", "date"]
    assert any(warning.startswith("Not used: TC7.") for warning in reduction.warnings)


def test_a_poor_energy_balance_is_reported(reduce):
    row = two_streams(True, 2500)
    reduction = reduce(row | {"annulus flow [kg/s]": 1.2 * row["annulus flow [kg/s]"]})
    assert reduction.points[0].energy_imbalance == pytest.approx(-0.2 / 1.1)
    assert "Row 3: the energy balance is off by up to 18%." in reduction.warnings


def without(name):
    return {heading: value for heading, value in SINGLE.items() if not heading.startswith(name)}


@pytest.mark.parametrize(
    ("row", "tables", "message"),
    [
        (without("flow") | {"FT1 [kg/s]": 1}, {}, "no column for mass_flow.*other columns are FT1"),
        (without("flow") | {"flow": 1}, {}, 'column E \\("flow"\\): no unit'),
        (without("T in") | {"inlet_temperature": 20}, {}, "row 3, column E.*Celsius"),
        (without("dp") | {"dp [kg]": 1}, {}, 'column E.*"kg" is not a known unit of pressure'),
        (SINGLE | {"flow [kg/s]": -1}, {}, "row 3, column A.*not above zero"),
        (SINGLE | {"Inlet [C]": 21}, {}, "column F.*column B holds inlet_temperature too"),
        (SINGLE | {"wall [C]": 10}, {}, "gives no Nu in any row"),
        (
            SINGLE | {"T out [C]": 120},
            {"fluid": dict.fromkeys(FLUID) | {"name": "water"}},
            "row 3, column C.*boils",
        ),
        (SINGLE, {"rig": {"method": "wilson"}}, "no column for other_inlet_temperature"),
        (SINGLE, {"rig": {"wall_positions": [0.5, 1]}}, "has 2 for 1 columns"),
        (SINGLE, {"rig": {"columns": {"power": "Q"}}}, 'rig.columns.power: .*no column "Q"'),
        (SINGLE, {"uncertainty": {"flow": 0.005}}, "uncertainty.flow: 0.005 is not a margin"),
        (SINGLE, {"uncertainty": {"flow": "1 L/min"}}, "uncertainty.flow: .*not a mass flow"),
    ],
)
def test_bad_input_names_its_cause(reduce, row, tables, message):
    with pytest.raises(tubefin.InputError, match=message):
        reduce(row, **tables)


def test_the_saved_files(reduce, tmp_path):
    out = tmp_path / "out"
    reduction = reduce({"run": "=1+1"} | SINGLE, out=out)
    (row,) = csv.DictReader((out / "reduced.csv").read_text(encoding="utf-8").splitlines())
    assert [float(row[name]) for name in ("reynolds", "fanning", "nusselt", "prandtl")] == pytest.approx(
        [REYNOLDS, FANNING, NUSSELT, 4 / 0.6]
    )
    assert [row[name] for name in ("nusselt_uncertainty", "run", "origin", "format")] == [
        "",
        "'=1+1",
        "synthetic",
        "1",
    ]
    assert json.loads((out / "reduction.json").read_text()) == reduction.to_dict()
    assert {file.name for file in out.iterdir()} == {"reduced.csv", "reduction.json", "reduced.png"}
    (tmp_path / "rig.csv").replace(out / "reduced.csv")
    with pytest.raises(tubefin.InputError, match="would be replaced"):
        tubefin.reduce(CASE, out / "reduced.csv", out)
