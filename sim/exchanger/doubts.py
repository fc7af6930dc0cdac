"""The warnings of a rating: each doubt once, however many stations share it."""

import re

from .double_pipe import DoublePipe
from .resistances import fin_warnings
from .side import Film
from .solve import Solution

COMPRESSIBLE = 0.1
"""The share of a gas's pressure that it may lose before its density matters."""


def doubts(pipe: DoublePipe, solution: Solution, plain: bool = False) -> list[str]:
    """Those of both streams, under the name of each."""
    found = []
    if (flow := pipe.finned.inputs.flow) and flow.inclination and not plain:
        found.append(
            "The pressure drops and pumping powers leave out the weight of the fluids in the inclined tube."
        )
    labels = ("Plain tube", "Plain tube's other side") if plain else ("Finned side", "Other side")
    for index, (label, side) in enumerate(zip(labels, (pipe.finned, pipe.other), strict=True)):
        own = [text for text in _merged(solution.films[index]) if text not in pipe.warnings] + fin_warnings(
            side
        )
        lost = solution.pressure_drops(index).sum() / side.inputs.fluid.pressure
        if lost > COMPRESSIBLE and side.curves.phase.phase != "liquid" and side.curves.phase.speed_of_sound:
            own.append(
                f"The gas loses {lost:.0%} of its pressure, but its density is taken at the inlet's. "
                "The real pressure drop is higher."
            )
        found += [f"{label}. {text}" for text in own]
    return found


def _merged(films: list[Film]) -> list[str]:
    """Sentences that differ in their numbers alone are one, and are quoted from an end if they hold there."""
    topics: dict[str, dict[str, str]] = {}
    for film in (films[0], films[-1], *films[1:-1]):
        for text in (*film.warnings, *(text for result in film.results for text in result.warnings)):
            if match := re.fullmatch(r"(Extrapolated [^:]+: )(.*)", text):
                topic, sentences = match[1], re.split(r"(?<!Eq\.)(?<=\.) ", match[2])
            else:
                topic, sentences = "", [text]
            for sentence in sentences:
                form = re.sub(r"(?<![\w.-])-?\d[\d,.]*(?:e[-+]?\d+)?", "", sentence)
                topics.setdefault(topic, {}).setdefault(form, sentence)
    others = topics.pop("", {})
    return [*(topic + " ".join(sentences.values()) for topic, sentences in topics.items()), *others.values()]
