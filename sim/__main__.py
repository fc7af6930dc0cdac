"""`python -m tubefin` is the `tubefin` command."""

from .cli.app import main

main()
