"""Arguments and options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

CaseFile = Annotated[Path, typer.Argument(metavar="CASE.toml", help="The case file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone on stdout.")]
