"""What every finned or plain tube has: a root circle, a wall, and exact areas."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from .dimensions import SMALLEST_FEATURE, GeometryError, Length, require_between

UNIT_HINT = 'a bare number is in metres, so write a unit, as in "20 mm"'


@dataclass(frozen=True, kw_only=True)
class Shape(ABC):
    """A tube, whole and valid once it exists. Lengths are in metres, angles in degrees.

    `diameter` is that of the root circle, on which the fins stand. The wall lies on its other side and ends
    in the *back face*, where thermal conditions act. Surfaces and volumes are per metre of tube.
    """

    kind: ClassVar[str]
    wetted_outside: ClassVar[bool] = False
    """Whether the fins and the fluid are outside the tube."""
    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()
    """Groups of keys that say the same thing, of which at most one is given."""

    diameter: Length
    wall_thickness: Length = 0.0
    length: Length | None = None

    def __post_init__(self) -> None:
        for group in self.alternatives:
            given = [key for key in group if getattr(self, key) is not None]
            if len(given) > 1:
                raise GeometryError(given[0], f"it is given together with {given[1]}. Keep one of them.")
        require_between("diameter", self.diameter, 1e-5, 2.0, UNIT_HINT)
        if self.wall_thickness != 0:
            require_between(
                "wall_thickness",
                self.wall_thickness,
                SMALLEST_FEATURE * self.diameter,
                (0.49 if self.wetted_outside else 2.0) * self.diameter,
                f"use 0 for no wall; {UNIT_HINT}",
            )
        if self.length is not None:
            require_between("length", self.length, self.diameter, 1e7 * self.diameter, "check its unit")

    @classmethod
    def override(cls, keys: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        """A specimen's `keys` with the user's `changes`, which also displace their alternatives."""
        displaced = {key for group in cls.alternatives if changes.keys() & set(group) for key in group}
        return {key: value for key, value in keys.items() if key not in displaced} | dict(changes)

    @property
    def back_diameter(self) -> float:
        """Diameter of the wall's unfinned face."""
        return self.diameter + (-2 if self.wetted_outside else 2) * self.wall_thickness

    @property
    def root_perimeter(self) -> float:
        """The heated surface of the same tube without fins."""
        return math.pi * self.diameter

    @property
    def root_surface(self) -> float:
        """The wetted surface between the fins."""
        return self.root_perimeter

    @property
    def fin_surface(self) -> float:
        """The wetted surface of the fins."""
        return 0.0

    @property
    def heated_surface(self) -> float:
        """The whole surface between metal and fluid."""
        return self.root_surface + self.fin_surface

    @property
    def fin_volume(self) -> float:
        """The metal in the fins."""
        return 0.0

    @property
    def metal_volume(self) -> float:
        """The metal in wall and fins."""
        return math.pi / 4 * abs(self.back_diameter**2 - self.diameter**2) + self.fin_volume


@dataclass(frozen=True, kw_only=True)
class Duct(Shape):
    """A shape that bounds a flow along its axis. *Nominal* means the same duct without fins."""

    @property
    @abstractmethod
    def nominal_area(self) -> float:
        """The flow area without fins."""

    @property
    @abstractmethod
    def nominal_diameter(self) -> float:
        """The hydraulic diameter without fins."""

    @property
    def flow_area(self) -> float:
        """The real flow area."""
        return self.nominal_area - self.fin_volume

    @property
    def wetted_perimeter(self) -> float:
        """The perimeter of the flow area, heated or not."""
        return 4 * self.nominal_area / self.nominal_diameter

    @property
    def hydraulic_diameter(self) -> float:
        """Four times the flow area over its perimeter."""
        return 4 * self.flow_area / self.wetted_perimeter


@dataclass(frozen=True, kw_only=True)
class Tube(Duct):
    """A duct with the fluid inside the root circle."""

    @property
    def nominal_area(self) -> float:
        return math.pi / 4 * self.diameter**2

    @property
    def nominal_diameter(self) -> float:
        return self.diameter


@dataclass(frozen=True, kw_only=True)
class Annulus(Duct):
    """A duct with the fluid between the root circle and an insulated shell."""

    wetted_outside: ClassVar[bool] = True

    shell_diameter: Length

    def __post_init__(self) -> None:
        super().__post_init__()
        require_between(
            "shell_diameter",
            self.shell_diameter,
            1.005 * self.diameter,
            100 * self.diameter,
            "it is the bore of the shell, and diameter is the outside of the inner tube",
        )

    @property
    def nominal_area(self) -> float:
        return math.pi / 4 * (self.shell_diameter**2 - self.diameter**2)

    @property
    def nominal_diameter(self) -> float:
        return self.shell_diameter - self.diameter
