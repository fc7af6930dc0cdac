import pytest

TUBE = """
[geometry]
kind = "plain-tube"
diameter = "20 mm"
[fluid]
density = 1000
viscosity = 1e-3
specific_heat = 2500
conductivity = 0.5
temperature = 300
[flow]
reynolds = 500
[thermal]
heat_flux = 1000
[solver]
model = "{model}"
[sweep]
{sweep}
"""


@pytest.fixture(scope="session")
def correlated(plain):
    """The plain tube from correlations: f = 16/Re and Nu = 48/11 in laminar flow."""
    return plain.replace({"solver.model": "correlation"})


@pytest.fixture
def case_file(tmp_path):
    """Writes the same tube with these lines under [sweep]."""

    def write(sweep, model="correlation"):
        (tmp_path / "case.toml").write_text(TUBE.format(sweep=sweep, model=model), encoding="utf-8")
        return tmp_path / "case.toml"

    return write
