"""The gap between a round tube without fins and an insulated shell."""

import math
from dataclasses import dataclass
from typing import ClassVar

from .shape import Annulus
from .wedge import PLAIN_SECTORS, Edge, Wedge, arc, wall_region, wall_size


@dataclass(frozen=True, kw_only=True)
class PlainAnnulus(Annulus):
    """The gap between a round tube without fins and an insulated shell."""

    kind: ClassVar[str] = "plain-annulus"

    @property
    def twist_rate(self) -> float:
        return 0.0

    def wedge(self) -> Wedge:
        angle, back = math.pi / PLAIN_SECTORS, self.back_diameter / self.diameter / 2
        outer = self.shell_diameter / self.diameter / 2
        root, shell = arc(0.5, 0.0, angle, "root"), arc(outer, 0.0, angle, "shell")
        fluid = [root, shell, Edge(root.start, shell.start), Edge(root.end, shell.end)]

        def size(x: float, y: float, scale: float) -> float:
            radius = math.hypot(x, y)
            across_gap = (outer - 0.5) / 4 + max(0.5 - radius, 0.0)
            return scale * min(0.2 * radius, across_gap, wall_size(radius, back))

        return Wedge(
            sectors=PLAIN_SECTORS, regions={"fluid": fluid} | wall_region([root], back, angle), size=size
        )
