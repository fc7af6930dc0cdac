"""Use of gmsh, a process-wide singleton, that leaves the caller's own models and options as they were."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

QUIET = {"General.Terminal": 0, "General.NumThreads": 1}


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """Yield `gmsh.model`, empty, with these numeric options in force."""
    import gmsh

    borrowed = gmsh.isInitialized()
    if not borrowed:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    wanted = {**QUIET, **options}
    earlier = {name: gmsh.option.getNumber(name) for name in wanted}
    current = gmsh.model.getCurrent()
    for name, value in wanted.items():
        gmsh.option.setNumber(name, value)
    gmsh.model.add("tubefin")
    try:
        yield gmsh.model
    finally:
        if borrowed:
            gmsh.model.remove()
            gmsh.model.setCurrent(current)
            for name, value in earlier.items():
                gmsh.option.setNumber(name, value)
        else:
            gmsh.finalize()
