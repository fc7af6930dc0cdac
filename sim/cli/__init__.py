"""The `tubefin` command."""
