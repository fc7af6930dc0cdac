"""The process that draws pictures. It reads the result, and the file for each view, from its parent."""

import pickle
import sys

from .along_plot import plot_along
from .page import page_of
from .profile_plot import plot_profile
from .scenes import panels_of
from .screen import plotter_of


def main() -> None:
    result, files = pickle.load(sys.stdin.buffer)
    for view, path in files.items():
        unfinished = path.with_name(f".unfinished{path.suffix.lower()}")
        if view == "profile":
            plot_profile(result, unfinished)
        elif view == "along":
            plot_along(result, unfinished)
        elif unfinished.suffix == ".html":
            unfinished.write_text(page_of(panels_of(result, view)[0]), encoding="utf-8")
        else:
            plotter = plotter_of(panels_of(result, view), off_screen=True)
            plotter.screenshot(unfinished)
            plotter.close()
        unfinished.replace(path)


if __name__ == "__main__":
    main()
