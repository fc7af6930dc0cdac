"""A field's colour scale, with units and ticks that can be read."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator

from tubefin.geometries.mesh import Floats

HOT = ListedColormap(colormaps["inferno"](np.linspace(0.3, 1.0, 256)))
"""For metal. It stops short of black, on which shading shows no shape."""
FONT = {"color": "black", "font_family": "arial"}


@dataclass(frozen=True)
class Scale:
    """Shows `factor * (value - offset)` in bands between round numbers, whose edges are contour lines."""

    title: str
    colour_map: Any
    offset: float
    factor: float
    ticks: tuple[float, ...]

    @classmethod
    def of(
        cls, title: str, colour_map: Any, values: Floats, offset: float = 0.0, factor: float = 1.0
    ) -> "Scale":
        low, high = factor * (values.min() - offset), factor * (values.max() - offset)
        if high - low < 1e-9 * max(abs(high), 1.0):  # a uniform field takes the middle of the scale
            low, high = low - 1, high + 1
        margin = 1e-3 * (high - low)  # a rounding error past a tick is not worth another band
        ticks = MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(low + margin, high - margin)
        return cls(title, colour_map, offset, factor, tuple(float(tick) for tick in ticks))

    @classmethod
    def of_temperature(cls, name: str, colour_map: Any, kelvin: Floats) -> "Scale":
        """In degC, or in mK above a round temperature where the field spans too little for that."""
        if 1e-7 < np.ptp(kelvin) < 0.05:
            base = math.floor((kelvin.min() - 273.15) * 1e3 + 1e-3) / 1e3
            return cls.of(
                f"{name} temperature [mK above {base:.3f} °C]", colour_map, kelvin, base + 273.15, 1e3
            )
        return cls.of(f"{name} temperature [°C]", colour_map, kelvin, 273.15)

    @classmethod
    def prefixed(cls, name: str, unit: str, colour_map: Any, values: Floats) -> "Scale":
        """With the SI prefix that suits the values."""
        largest = np.abs(values).max()
        prefix, factor = next(pair for limit, pair in PREFIXES if largest >= limit or limit == 0)
        return cls.of(f"{name} [{prefix}{unit}]", colour_map, values, factor=factor)

    def paint(
        self, plotter: Any, surface: Any, values: Floats, bar: tuple[float, float] | None, **style: Any
    ) -> None:
        """Add a surface in these colours, and a colour bar at this (left, width) of the viewport, if any."""
        step = self.ticks[1] - self.ticks[0]
        digits = max(-math.floor(math.log10(step) + 1e-9), 0)
        bands = 4 * (len(self.ticks) - 1)
        left, width = bar or (0.0, 0.0)
        plotter.add_mesh(
            surface,
            scalars=self.factor * (values - self.offset),
            cmap=colormaps.get_cmap(self.colour_map).resampled(bands),
            clim=(self.ticks[0], self.ticks[-1]),
            n_colors=bands,
            copy_mesh=True,
            show_scalar_bar=bar is not None,
            scalar_bar_args={
                "title": self.title,
                "n_labels": len(self.ticks),
                "fmt": f"%.{digits}f",
                "position_x": left,
                "position_y": 0.03,
                "width": width,
                "height": 0.085,
                "title_font_size": 20,
                "label_font_size": 18,
                "vertical": False,
                **FONT,
            },
            **style,
        )


PREFIXES = ((1e6, ("M", 1e-6)), (1e3, ("k", 1e-3)), (0.5, ("", 1.0)), (5e-4, ("m", 1e3)), (0, ("µ", 1e6)))
