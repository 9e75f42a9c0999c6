"""Running the `plotplan` command inside the test's own process."""

from typing import NamedTuple

from plotplan.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str


def run_command(capsys, *arguments):
    capsys.readouterr()
    code = main([str(argument) for argument in arguments])
    out, err = capsys.readouterr()
    assert "Traceback" not in out + err
    return Run(code, out, err)
