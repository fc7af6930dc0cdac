"""Frozen, validated shapes, their exact areas, and gmsh meshes with named regions."""

from .internal_fin_tube import InternalFinTube
from .interrupted_fin_tube import InterruptedFinTube
from .low_fin_tube import LowFinTube
from .plain_annulus import PlainAnnulus
from .plain_tube import PlainTube
from .shape import Shape
from .spine_fin_annulus import SpineFinAnnulus

KINDS: dict[str, type[Shape]] = {
    shape.kind: shape
    for shape in (
        PlainTube,
        PlainAnnulus,
        InternalFinTube,
        InterruptedFinTube,
        SpineFinAnnulus,
        LowFinTube,
    )
}
"""Every shape, by its `geometry.kind`."""
