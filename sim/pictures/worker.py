"""The process that draws pictures. It reads the result, and the file for each view, from its parent."""

import pickle
import sys

from .scenes import scene


def main() -> None:
    result, files = pickle.load(sys.stdin.buffer)
    for view, path in files.items():
        html = path.suffix.lower() == ".html"
        unfinished = path.with_name(f".unfinished{path.suffix.lower()}")
        plotter = scene(result, view, off_screen=True, single=html)
        if html:
            plotter.export_html(unfinished)
        else:
            plotter.screenshot(unfinished)
        plotter.close()
        unfinished.replace(path)


if __name__ == "__main__":
    main()
