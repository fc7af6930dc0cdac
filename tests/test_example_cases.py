"""The case files in examples/, each as cheaply as still gives its physical answer."""

import math
from pathlib import Path

import pytest

import tubefin

TESTS = Path(__file__).parent
EXAMPLES = TESTS.parent / "examples"


def test_some_test_names_every_case_file():
    tests = "".join(file.read_text("utf-8") for file in TESTS.rglob("test_*.py"))
    assert [file.name for file in EXAMPLES.glob("*.toml") if file.name not in tests] == []


def test_the_fin_sweeps_lowest_fins_add_a_little_to_a_plain_tube():
    corner = {"reynolds": [100], "fins": [6], "fin_height": ["0.5 mm"]}
    (row,) = tubefin.sweep(EXAMPLES / "fin-sweep.toml", vary=corner).itertuples()
    assert row.heat_per_length == pytest.approx(1000 * math.pi * 0.011)
    assert 16 < 100 * row.fanning < 16 / 0.9**4  # between the tubes through the fins' roots and tips


def test_the_cooled_tube_has_oliviers_nusselt_number():
    result = tubefin.run(
        tubefin.load_case(EXAMPLES / "olivier-r2-cooled.toml").replace({"solver.tolerance": 0.2})
    )
    (measured,) = (row for row in result.correlations if row.name == "olivier-4.13")
    assert measured.in_range
    assert result.nominal.nusselt == pytest.approx(measured.value, rel=0.2)  # forced convection gives a third


def test_the_shell_case_has_kedzierski_and_kims_nusselt_number():
    """From correlations: to simulate the spines takes minutes."""
    case = tubefin.load_case(EXAMPLES / "kedzierski-kim-shell.toml").replace({"solver.model": "correlation"})
    (row,) = (row for row in tubefin.run(case).correlations if row.name == "kedzierski-kim-14")
    assert row.source_value == pytest.approx(0.142 * 100**0.508 * 5.42**0.416, rel=0.1)


def test_the_exchangers_duty_is_what_its_water_loses():
    figures = tubefin.rate(EXAMPLES / "spine-fin-exchanger.toml").exchanger
    assert figures.duty == pytest.approx(0.18 * 4180 * (303.15 - figures.other_outlet_temperature), rel=1e-3)
    assert 1200 < figures.duty < 4900  # as Kedzierski and Kim report
