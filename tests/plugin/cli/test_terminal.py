import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from plotplan.cli import main

COMMAND = [sys.executable, "-m", "plotplan"]
MARKUP = "[/bold] [red]x[/red] :smile: {0}"


class Console(io.TextIOWrapper):
    def __init__(self, encoding):
        super().__init__(io.BytesIO(), encoding=encoding)

    def isatty(self):
        return True

    def shown(self):
        self.flush()
        return self.buffer.getvalue().decode(self.encoding)


def on_console(monkeypatch, encoding, *arguments):
    out, err = Console(encoding), Console(encoding)
    with monkeypatch.context() as patch:
        patch.setenv("TERM", "xterm")
        patch.setenv("COLUMNS", "100")
        patch.setattr(sys, "stdout", out)
        patch.setattr(sys, "stderr", err)
        code = main(arguments)
    return code, out.shown(), err.shown()


def test_help_loads_no_heavy_library():
    listing = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    loaded = {line.split("|")[-1].strip() for line in listing.stderr.splitlines()}
    assert "solve" in listing.stdout
    assert "typer" in loaded
    assert not loaded & {"pydantic", "numpy", "rich", "numba", "pyomo", "cadquery"}


@pytest.mark.parametrize(
    "command", ["", "solve", "export", "check", "sample", "init", "convert", "schema", "model", "freecad install"]
)
def test_every_command_has_help_in_ascii(cli, command):
    code, out, _ = cli(*command.split(), "-h")
    assert code == 0
    assert out.startswith(f"Usage: plotplan {command}")
    assert out.isascii()


def test_version(cli):
    assert cli("--version").out.startswith("plotplan 0.")


def test_the_live_line_is_redrawn_and_takes_no_text_for_markup(pair, engine, monkeypatch):
    engine.during = lambda request: request.on_notice(MARKUP)
    code, out, err = on_console(monkeypatch, "utf-8", "solve", pair(name=MARKUP), "--formats", "json")
    assert code == 0
    assert out.startswith(MARKUP)
    assert MARKUP in err
    assert "best 800.0   bound 600.0   gap 25.00%" in err
    assert err.rindex("\x1b[?25h") > err.rindex("\x1b[?25l")  # The cursor is back.


def test_markup_and_control_codes_in_a_message_stay_text(cli, layout_file):
    assert "[red]x.toml" in cli("solve", "[red]x.toml").err
    out = cli("check", layout_file(tag="[/b]\x1b[2J")).out
    assert "\x1b" not in out


@pytest.mark.parametrize(("encoding", "shown"), [("cp1252", "Kühler \\u51b7"), ("ascii", "K\\xfchler \\u51b7")])
def test_a_narrow_code_page(pair, engine, monkeypatch, encoding, shown):
    code, out, _ = on_console(monkeypatch, encoding, "solve", pair(name="Kühler 冷"), "-o", "冷", "--formats", "json")
    assert code == 0
    assert out.startswith(shown)
    assert Path("冷", "layout.json").exists()


def test_closed_pipes_lose_no_file(layout_file):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "export", layout_file(), "-o", "result", "--formats", "ids"]
    code = subprocess.run(command, stdout=writer, stderr=writer).returncode
    os.close(writer)
    assert code == 0
    assert Path("result/layout.ids").exists()


def test_a_result_that_does_not_fit_on_the_disk_is_a_failure(cli, monkeypatch):
    class FullDisk(io.StringIO):
        def write(self, text):
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", FullDisk())
        code, _, err = cli("schema")
    assert (code, err) == (2, "Standard output: No space left on device.\n")


def test_no_streams_at_all(pair, engine, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        assert main(["solve", pair(), "--formats", "json"]) == 0


def test_progress_as_json_events(cli, pair, engine):
    code, _, err = cli("solve", pair(name="Kühler"), "--formats", "json", "--progress", "json")
    events = [json.loads(line) for line in err.splitlines()]
    assert code == 0
    assert err.isascii()
    assert {"event": "progress", "seconds": 0.5, "cost": 800, "bound": 600, "gap": 0.25} in events
    assert events[-1] == {"event": "file", "path": str(Path("pair-layout/layout.json").absolute())}


def test_an_error_as_a_json_event(cli):
    code, _, err = cli("solve", "absent.toml", "--progress", "json")
    assert code == 2
    assert "absent.toml" in json.loads(err)["messages"][0]


def test_no_progress(cli, pair, engine):
    assert cli("solve", pair(), "--formats", "json", "--progress", "none").err == ""
