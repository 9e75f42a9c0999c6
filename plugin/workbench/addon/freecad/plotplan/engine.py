"""Plotplan itself, as a separate process: CadQuery's libraries clash with FreeCAD's.

The process stays for a while after a task, so that the next one need not load those libraries again.
"""

from __future__ import annotations

import json
import os
import tempfile
import uuid
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from . import HOME
from .dialogs import errors_shown
from .qt import QtCore

PROTOCOL = 1
_IDLE_MINUTES = 15
_REINSTALL = 'Run "plotplan freecad install" again, and restart FreeCAD.'
# FreeCAD and its launchers point these at their own Python, Qt and Open CASCADE.
_FOREIGN = (
    "PYTHON", "__PYVENV", "VIRTUAL_ENV", "CONDA", "LD_", "DYLD_", "QT_", "QML", "CSF_", "CASROOT", "MMGT_",
    "FONTCONFIG_", "MPL", "SSL_CERT",
)  # fmt: skip


def link() -> dict[str, Any]:
    """What the installer recorded: the command, its environment and the samples."""
    return json.loads((HOME / "link.json").read_text(encoding="utf-8"))


def clean_environment(current: Mapping[str, str], recorded: Mapping[str, str]) -> dict[str, str]:
    return {**{name: value for name, value in current.items() if not name.upper().startswith(_FOREIGN)}, **recorded}


class Engine(QtCore.QObject):
    """Runs one task at a time. A task's listener gets each of its events; the last is a "result" or an "error"."""

    def __init__(self) -> None:
        super().__init__()
        self._process: QtCore.QProcess | None = None
        self._listener: Callable[[dict[str, Any]], None] | None = None
        self._received = bytearray()
        self._chatter: deque[str] = deque(maxlen=40)
        self._stop_file = Path(tempfile.gettempdir(), f"plotplan-stop-{uuid.uuid4().hex}")
        self._idle = QtCore.QTimer(self, singleShot=True, interval=_IDLE_MINUTES * 60_000)
        self._idle.timeout.connect(self.close)
        QtCore.QCoreApplication.instance().aboutToQuit.connect(self.close)

    @property
    def busy(self) -> bool:
        return self._listener is not None

    def run(self, request: dict[str, Any], listener: Callable[[dict[str, Any]], None]) -> None:
        if self.busy:
            listener({"event": "error", "messages": ["Plotplan is busy with another task. Wait for it to end."]})
            return
        line = json.dumps({**request, "protocol": PROTOCOL, "stop_file": str(self._stop_file)}) + "\n"
        if self._process is None:
            self._launch()
        self._idle.stop()
        self._listener = listener
        if self._process is None or not self._process.waitForStarted(5000):
            self._fail([f"Plotplan cannot be started with {link()['command'][0]}.", _REINSTALL])
        else:
            self._process.write(line.encode("ascii"))

    def stop(self) -> None:
        """End the search, which then answers with its best layout."""
        if self.busy:
            self._stop_file.touch()

    def abandon(self) -> None:
        """End the task at once, with no result."""
        self._fail([])

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.blockSignals(True)
            process.kill()
            process.waitForFinished(2000)
            process.deleteLater()
        self._forget_stop()

    def _launch(self) -> None:
        recorded = link()
        environment = QtCore.QProcessEnvironment()
        for name, value in clean_environment(os.environ, recorded["environment"]).items():
            environment.insert(name, value)
        self._received.clear()
        self._chatter.clear()
        self._process = process = QtCore.QProcess(self)
        process.setProcessEnvironment(environment)
        process.setWorkingDirectory(tempfile.gettempdir())
        process.readyReadStandardOutput.connect(self._read_events)
        process.readyReadStandardError.connect(self._read_chatter)
        process.finished.connect(lambda *_: self._fail(["Plotplan ended unexpectedly.", _REINSTALL]))
        process.start(recorded["command"][0], recorded["command"][1:])

    def _read_events(self) -> None:
        if self._process is None:
            return
        chunk = self._process.readAllStandardOutput().data()
        self._received += chunk
        if b"\n" in chunk:
            *lines, self._received = self._received.split(b"\n")
            for line in lines:
                if line.startswith(b'{"event"'):
                    self._deliver(json.loads(line))

    def _read_chatter(self) -> None:
        if self._process is not None:
            self._chatter.extend(self._process.readAllStandardError().data().decode(errors="replace").splitlines())

    def _fail(self, messages: list[str]) -> None:
        self._read_chatter()
        self.close()
        self._deliver({"event": "error", "messages": messages, "details": "\n".join(self._chatter)})

    def _deliver(self, event: dict[str, Any]) -> None:
        listener = self._listener
        if event["event"] in ("result", "error"):
            self._listener = None
            self._forget_stop()
            self._idle.start()
        if listener is not None:
            with errors_shown():
                listener(event)

    def _forget_stop(self) -> None:
        with suppress(OSError):
            self._stop_file.unlink()


@lru_cache(maxsize=None)
def engine() -> Engine:
    return Engine()
