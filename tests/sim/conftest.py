import pytest
from typer.testing import CliRunner

import tubefin
from tubefin.cli.app import app

CONSTANTS = {
    "density": 1000,
    "viscosity": 1e-3,
    "specific_heat": 2500,
    "conductivity": 0.5,
    "temperature": 300,
}


@pytest.fixture(scope="session")
def plain():
    """A 20 mm tube with Pr 5, Re 500 and so 0.025 m/s."""
    return tubefin.Case(
        geometry={"kind": "plain-tube", "diameter": "20 mm", "wall_thickness": "2 mm", "material": 10},
        fluid=CONSTANTS,
        flow={"reynolds": 500},
        thermal={"heat_flux": "1 kW/m^2"},
    )


@pytest.fixture(scope="session")
def finned(plain):
    fins = {
        "kind": "internal-fin-tube",
        "fins": 8,
        "fin_height": "3 mm",
        "fin_thickness": "1 mm",
        "helix_angle": 30,
    }
    return plain.replace({f"geometry.{key}": value for key, value in fins.items()})


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)
