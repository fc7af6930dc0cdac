"""A flow's numbers on the root diameter, which scales every solver's equations."""

from tubefin.geometries.shape import Duct


class Scales:
    """For a problem that has a duct, a nominal Reynolds number and a Prandtl number."""

    duct: Duct
    reynolds: float
    prandtl: float

    @property
    def root_reynolds(self) -> float:
        return self.reynolds * self.duct.diameter / self.duct.nominal_diameter

    @property
    def peclet(self) -> float:
        return self.root_reynolds * self.prandtl

    @property
    def flow_rate(self) -> float:
        return self.duct.nominal_area / self.duct.diameter**2
