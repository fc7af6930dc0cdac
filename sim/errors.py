"""What can go wrong, as the user meets it."""

import difflib
from collections.abc import Iterable

from tubefin.solvers.convergence import NotConvergedError

__all__ = ["InputError", "NotConvergedError", "PictureError", "suggest"]


class InputError(ValueError):
    """Bad input. `key` names the case key, option or file at fault, and the message gives the remedy."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(key, problem)
        self.key = key
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.key}: {self.problem}"


class PictureError(RuntimeError):
    """A picture that could not be drawn. The result that it was to show is unharmed."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to `word`, or else lists them."""
    choices = list(known)
    if near := difflib.get_close_matches(word, choices, n=1, cutoff=0.7):
        return f"Did you mean {near[0]}?"
    return f"Choose from {', '.join(choices)}."
