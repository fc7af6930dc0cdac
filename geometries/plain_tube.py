"""A round tube without fins."""

import math
from dataclasses import dataclass
from typing import ClassVar

from .shape import Tube
from .wedge import PLAIN_SECTORS, Edge, Wedge, arc, polar, wall_region, wall_size


@dataclass(frozen=True, kw_only=True)
class PlainTube(Tube):
    """A round tube without fins."""

    kind: ClassVar[str] = "plain-tube"

    @property
    def twist_rate(self) -> float:
        return 0.0

    def wedge(self) -> Wedge:
        angle, back = math.pi / PLAIN_SECTORS, self.back_diameter / self.diameter / 2
        root = arc(0.5, 0.0, angle, "root")
        fluid = [root, Edge((0.0, 0.0), root.start), Edge((0.0, 0.0), polar(0.5, angle))]
        return Wedge(
            sectors=PLAIN_SECTORS,
            regions={"fluid": fluid} | wall_region([root], back, angle),
            size=lambda x, y, scale: scale * min(0.1, wall_size(math.hypot(x, y), back)),
        )
