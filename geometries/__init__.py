"""Frozen, validated shapes, their exact areas, and gmsh meshes with named regions."""

from .internal_fin_tube import InternalFinTube as InternalFinTube
from .interrupted_fin_tube import InterruptedFinTube as InterruptedFinTube
from .low_fin_tube import LowFinTube as LowFinTube
from .plain_annulus import PlainAnnulus as PlainAnnulus
from .plain_tube import PlainTube as PlainTube
from .shape import Shape
from .spine_fin_annulus import SpineFinAnnulus as SpineFinAnnulus

KINDS: dict[str, type[Shape]] = {
    item.kind: item
    for item in list(globals().values())
    if isinstance(item, type) and issubclass(item, Shape) and item is not Shape
}
"""Every shape that is imported above, by its `geometry.kind`."""
