"""Frozen, validated shapes, their exact areas, and gmsh meshes with named regions."""

from .internal_fin_tube import InternalFinTube
from .plain_annulus import PlainAnnulus
from .plain_tube import PlainTube
from .shape import Shape

KINDS: dict[str, type[Shape]] = {
    shape.kind: shape
    for shape in (
        PlainTube,
        PlainAnnulus,
        InternalFinTube,
    )
}
"""Every shape, by its `geometry.kind`."""
