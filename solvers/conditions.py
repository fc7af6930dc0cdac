"""Thermal conditions on the wall's back face. The equations are linear, so none has a magnitude."""

from dataclasses import dataclass


@dataclass(frozen=True)
class UniformFlux:
    """The same heat flux all over the face."""


@dataclass(frozen=True)
class UniformTemperature:
    """The same temperature all over the face."""


@dataclass(frozen=True)
class OutsideFilm:
    """A film to surroundings of uniform temperature. `biot` is its coefficient times D over the fluid's k."""

    biot: float


type BackCondition = UniformFlux | UniformTemperature | OutsideFilm
