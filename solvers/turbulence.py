"""Two models of the eddy viscosity, with their published constants, and one of the turbulent Prandtl number.

Lengths are in root diameters and velocities in the nominal one, so that the viscosity `nu` is 1 / Re. Each model's
variables vanish on a wall.
"""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import ufl

from tubefin.geometries.mesh import Floats

from .screw import gradient

KARMAN = 0.41
TINY = 1e-12


@dataclass(frozen=True)
class Local:
    """What a model knows at a point."""

    velocity: Any
    variables: list[Any]
    distance: Any
    nu: Any
    twist: Any

    def rate(self, part: Any) -> Any:
        """The size of the strain (`ufl.sym`) or of the vorticity (`ufl.skew`)."""
        tensor = part(gradient(self.velocity, self.twist))
        return ufl.sqrt(2 * ufl.inner(tensor, tensor) + TINY)

    def slope(self, field: Any) -> Any:
        return gradient(field, self.twist)


class Model(Protocol):
    variables: int
    largest_change: float
    """That one step toward the solution may make, over the fields' scales."""

    def __hash__(self) -> int: ...

    def eddy_viscosity(self, at: Local) -> Any:
        """Over the fluid's own."""

    def equations(self, at: Local, tests: list[Any]) -> Any:
        """The weak form of the variables' transport."""

    def guess(self, distance: Floats, friction: float, nu: float) -> Floats:
        """The variables, in columns, beside a flat wall with this friction velocity."""

    def scales(self, variables: Floats, friction: float) -> Floats:
        """What a change of each is large against."""

    def capacities(self, variables: Floats) -> Floats:
        """What multiplies each one's rate of change in its equation."""


class SpalartAllmaras:
    """Spalart and Allmaras (1994) without trip terms, as Allmaras, Johnson and Spalart (2012) extend it to a
    negative variable. The variable here is chi, their viscosity over the fluid's."""

    variables, largest_change = 1, 1.8
    CB1, CB2, SIGMA, CV1, CV2, CV3, CW2, CW3, CT3, CN1 = (
        0.1355,
        0.622,
        2 / 3,
        7.1,
        0.7,
        0.9,
        0.3,
        2.0,
        1.2,
        16.0,
    )
    CW1 = CB1 / KARMAN**2 + (1 + CB2) / SIGMA

    def eddy_viscosity(self, at: Local) -> Any:
        chi = ufl.max_value(at.variables[0], 0)
        return chi**4 / (chi**3 + self.CV1**3)

    def equations(self, at: Local, tests: list[Any]) -> Any:
        (chi,), (test,), nu = at.variables, tests, at.nu
        positive, negative = ufl.max_value(chi, 0), ufl.min_value(chi, 0)
        vorticity, reach = at.rate(ufl.skew), (KARMAN * at.distance) ** 2 + TINY**2
        extra = nu * positive * (1 - positive / (1 + self.eddy_viscosity(at))) / reach
        floor = (self.CV2**2 * vorticity + self.CV3 * extra) / (
            (self.CV3 - 2 * self.CV2) * vorticity - ufl.min_value(extra, -self.CV2 * vorticity)
        )
        shear = vorticity + ufl.conditional(extra > -self.CV2 * vorticity, extra, vorticity * floor)
        r = ufl.min_value(nu * positive / (shear * reach), 10)
        g = r + self.CW2 * (r**6 - r)
        near_wall = g * ((1 + self.CW3**6) / (g**6 + self.CW3**6)) ** (1 / 6)
        production = self.CB1 * (shear * positive + (1 - self.CT3) * vorticity * negative)
        destruction = self.CW1 * nu * KARMAN**2 * (near_wall * positive**2 - negative**2) / reach
        spread = 1 + positive + negative * (self.CN1 + negative**3) / (self.CN1 - negative**3)
        slope = at.slope(chi)
        sources = production - destruction + nu * self.CB2 / self.SIGMA * ufl.dot(slope, slope)
        return (ufl.dot(at.velocity, slope) - sources) * test + nu * spread / self.SIGMA * ufl.dot(
            slope, at.slope(test)
        )

    def guess(self, distance: Floats, friction: float, nu: float) -> Floats:
        return (KARMAN * friction / nu * distance / (1 + 3 * distance / distance.max()))[:, None]

    def scales(self, variables: Floats, friction: float) -> Floats:
        return np.abs(variables) + 3.0

    def capacities(self, variables: Floats) -> Floats:
        return np.ones_like(variables)


class ShearStressTransport:
    """The k-omega SST model of Menter, Kuntz and Langtry (2003).

    Omega has no bound at a wall, so the second variable is g = 1 / sqrt(omega), which grows in proportion to the
    distance. Its equation is omega's times -g^4 / 2.
    """

    variables, largest_change = 2, 0.6
    BETA_STAR, A1 = 0.09, 0.31
    SIGMA_K, SIGMA_OMEGA, BETA, GAMMA = (0.85, 1.0), (0.5, 0.856), (0.075, 0.0828), (5 / 9, 0.44)

    def eddy_viscosity(self, at: Local) -> Any:
        return ufl.max_value(at.variables[0], 0) * self._time(at) / at.nu

    def equations(self, at: Local, tests: list[Any]) -> Any:
        (k, g), (k_test, g_test), nu = at.variables, tests, at.nu
        eddy, strain = nu * self.eddy_viscosity(at), at.rate(ufl.sym)
        k_slope, g_slope = at.slope(k), at.slope(g)
        crossing = 2 * self.SIGMA_OMEGA[1] * ufl.dot(k_slope, g_slope)
        free = (
            4
            * self.SIGMA_OMEGA[1]
            * ufl.max_value(k, TINY)
            / (ufl.max_value(-2 * crossing / (abs(g) + TINY), 1e-10) * at.distance**2 + TINY**3)
        )
        inner = ufl.tanh(ufl.min_value(ufl.min_value(self._wall_layer(at, 1), free), 3) ** 4)
        sigma_k, sigma_omega, beta, gamma = (
            inner * near + (1 - inner) * far
            for near, far in (self.SIGMA_K, self.SIGMA_OMEGA, self.BETA, self.GAMMA)
        )
        # The production over the eddy viscosity, times g^4. It is at most ten times the dissipation.
        forcing = ufl.min_value(strain**2 * g**4, 10 * self.BETA_STAR * g**2 / (self._time(at) + TINY**2))
        k_sources = eddy * forcing / (g**4 + TINY**3) - self.BETA_STAR * k / (g**2 + TINY**2)
        spread = nu + sigma_omega * eddy
        g_sources = (
            (beta - gamma * forcing) / 2
            - 4 * spread * ufl.dot(g_slope, g_slope)
            + (1 - inner) * crossing * g**3
            + self._restraint(at)
        )
        return (
            (ufl.dot(at.velocity, k_slope) - k_sources) * k_test
            + (nu + sigma_k * eddy) * ufl.dot(k_slope, at.slope(k_test))
            + (g * ufl.dot(at.velocity, g_slope) - g_sources) * g_test
            + spread * g * ufl.dot(g_slope, at.slope(g_test))
        )

    def guess(self, distance: Floats, friction: float, nu: float) -> Floats:
        length = distance / (1 + distance / distance.max())
        k = friction**2 / np.sqrt(self.BETA_STAR) * np.expm1(-distance * friction / nu / 15) ** 2
        omega_d2 = np.hypot(6 * nu / self.BETA[0], friction * length / (np.sqrt(self.BETA_STAR) * KARMAN))
        return np.column_stack([k * (1 - 0.6 * distance / distance.max()), length / np.sqrt(omega_d2)])

    def scales(self, variables: Floats, friction: float) -> Floats:
        return np.abs(variables) + np.array([0.3 * friction**2, TINY])

    def capacities(self, variables: Floats) -> Floats:
        return np.column_stack([np.ones(len(variables)), np.abs(variables[:, 1])])

    def _restraint(self, at: Local) -> Any:
        """A source of g that keeps it from oscillating and collapsing at walls, and that its solution all but voids."""
        g, distance = at.variables[1], abs(at.distance) + TINY
        viscous = distance * ufl.sqrt(self.BETA[0] / (6 * at.nu))
        # Below y+ 2, omega is drawn to its form in the sublayer, which Wilcox (2006) imposes there. The square of y+
        # is u y / nu, and where the flow is still, u_tau is taken as 0.06.
        speed = ufl.sqrt(ufl.dot(at.velocity, at.velocity) + TINY) + 0.06**2 * distance / at.nu
        drawn = 2 * ufl.exp(-speed * distance / at.nu) * (1 - g / viscous)
        # A node where g reaches zero acts as a wall, and stays one. The way there is barred from where omega is twice
        # that of the sublayer and a very fast wall layer together.
        least = 1 / ufl.sqrt(2 * (1 / viscous**2 + 3 / distance))
        return drawn + 100 * ufl.max_value(1 - g / least, 0) ** 2

    def _wall_layer(self, at: Local, factor: float) -> Any:
        (k, g), distance = at.variables, at.distance + TINY
        return g**2 * ufl.max_value(
            factor * ufl.sqrt(ufl.max_value(k, TINY)) / (self.BETA_STAR * distance), 500 * at.nu / distance**2
        )

    def _time(self, at: Local) -> Any:
        """The eddy viscosity over k."""
        squared, outer = at.variables[1] ** 2, ufl.tanh(ufl.min_value(self._wall_layer(at, 2), 5) ** 2)
        return self.A1 * squared / ufl.max_value(self.A1, at.rate(ufl.sym) * outer * squared)


MODELS: dict[str, Model] = {"spalart-allmaras": SpalartAllmaras(), "k-omega-sst": ShearStressTransport()}


def eddy_conductivity(eddy_viscosity: Any, prandtl: Any) -> Any:
    """Over the fluid's own, by the turbulent Prandtl number of Kays and Crawford (1993), which tends to 0.85."""
    far, peclet = 0.85, eddy_viscosity * prandtl
    x = 1 / (0.3 * peclet * far**0.5 + TINY)
    # Their 1 / Pr_t is (1/2 + (x - 1 + exp(-x)) / x^2) / 0.85, whose terms cancel when x is small.
    tail = ufl.conditional(x < 1e-3, 1 / 2 - x / 6, (x - 1 + ufl.exp(-x)) / x**2)
    return peclet * (1 / 2 + tail) / far
