"""A result of each format, as it was written then. These files are never regenerated."""

import json
from pathlib import Path

import pytest

import tubefin

STORED = Path(__file__).with_name("stored")


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    return whole == part


def test_format_1_opens_whole_and_its_case_still_runs():
    result = tubefin.load_result(STORED / "format-1")
    assert holds(result.to_dict(), json.loads((STORED / "format-1/result.json").read_text()))
    assert result.fields.values["velocity"][:, 2].max() == pytest.approx(2 * 0.025, rel=1e-3)
    assert tubefin.run(result.case).nominal.nusselt == pytest.approx(48 / 11, rel=1e-4)
