"""The `study` and `compare` commands."""

import typer


def register(app: typer.Typer) -> None:
    """Add the commands to the command line."""
