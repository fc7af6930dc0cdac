"""What defines a flow that develops along a duct, and what is known of it at one station."""

import math
from dataclasses import dataclass, field

import numpy as np

from tubefin.geometries.mesh import Floats
from tubefin.geometries.shape import Duct
from tubefin.geometries.wedge import Sectioned

from .conditions import BackCondition, UniformFlux
from .medium import Medium
from .scales import Scales


@dataclass(frozen=True)
class Problem(Scales):
    """A duct and its flow. Lengths are in root diameters, and properties are the inlet's.

    Under a uniform flux, theta is 0 at the inlet, and 1 is the heat per length over the fluid's conductivity.
    Otherwise it is 1 at the inlet and 0 outside the tube.
    """

    duct: Duct
    length: float
    reynolds: float
    """On the nominal basis."""
    prandtl: float
    condition: BackCondition
    conductivity_ratio: float = math.inf
    grashof: float = 0.0
    """On the root diameter and a unit of the medium's lightness. It has a sign."""
    inclination: float = 0.0
    """Of the flow above the horizontal, in degrees."""
    uniform_inlet: bool = False
    medium: Medium = field(default_factory=Medium)

    @property
    def heated_by_flux(self) -> bool:
        return isinstance(self.condition, UniformFlux)

    @property
    def twist(self) -> float:
        assert isinstance(self.duct, Sectioned)
        return self.duct.twist_rate * self.duct.diameter

    @property
    def pull(self) -> tuple[float, float]:
        """The force on a unit of lightness: upward across the tube, and along the flow."""
        angle, force = math.radians(self.inclination), self.grashof / self.root_reynolds
        return force * round(math.cos(angle), 15), force * math.sin(angle)

    @property
    def entry(self) -> float:
        """About how far the quicker of temperature and velocity takes to develop."""
        gap = self.duct.hydraulic_diameter / self.duct.diameter
        return 0.05 * gap**2 * min(self.peclet, self.root_reynolds if self.uniform_inlet else math.inf)

    @property
    def layer(self) -> float:
        """About the thickness of the boundary layers that buoyancy and the tube's shortness leave."""
        # Under uniform flux the wall's theta stands 1 / (pi Nu) above the bulk's.
        lightness = self.medium.at(np.array([0.0, 0.03 if self.heated_by_flux else 1.0]))[0][:, -1]
        rayleigh = abs(self.grashof * float(np.ptp(lightness))) * self.prandtl
        layers = [0.1, (rayleigh + 1) ** -0.25, 0.3 * (self.length / self.peclet) ** (1 / 3)]
        if self.uniform_inlet:
            gap = self.duct.hydraulic_diameter / self.duct.diameter
            layers += [0.04 * gap, 0.1 * math.sqrt(self.length / self.root_reynolds)]
        return min(layers)

    @property
    def first_step(self) -> float:
        """A uniform flow must grow a layer in it that the mesh can hold, or it leaves the walls.

        Between helical fins, very short steps set the pressure ringing.
        """
        reach = min(self.length, self.entry)
        step = self.root_reynolds * (self.layer / 3) ** 2 if self.uniform_inlet else 5e-5 * reach
        return max(step, min(0.2, 2e-3 * reach)) if self.twist else step


@dataclass(frozen=True)
class Station:
    """The figures of one cross-section."""

    position: float
    enthalpy: float
    """The mixing cup's."""
    bulk: float
    wall: float
    """The mean theta on the root circle, under the fins too."""
    heat: float
    """Per length, into the fluid."""
    gradient: float
    """G: the fall of pressure per length, less that of a still column at the bulk temperature."""
    drop: float
    """The integral of G from the inlet."""
    metal: tuple[float, float]
    """The least and greatest theta of the metal."""
    wetted: tuple[float, float]
    slowest: float
    """The least axial velocity."""
    imbalance: float
    """The heat per length through the back face, less what the fluid's enthalpy gains."""


@dataclass(frozen=True)
class Snapshot:
    """The fields of one cross-section."""

    station: Station
    state: Floats
    """(u_x, u_y, w, theta, p) of each node in turn, and then G."""
    upstream: Floats
    """(u_x, u_y, w, h, rho), which is what later stations need of it."""

    @property
    def nodal(self) -> Floats:
        """The state, with a row for each node."""
        return self.state[: self.upstream.size].reshape(self.upstream.shape)
