"""Loading the exporters' heavy libraries while the solver runs."""

import threading
from collections.abc import Sequence
from contextlib import suppress

_NAME = "plotplan-preload"


class Preloader:
    """One background load. Start it once the solver runs: two threads that import NumPy at once can trip each other."""

    def __init__(self, formats: Sequence[str]) -> None:
        self._formats = [name for name in formats if name != "json"]
        self._thread = threading.Thread(target=self._load, name=_NAME, daemon=True)
        self._first = threading.Lock()

    def start(self) -> None:
        if self._formats and self._first.acquire(blocking=False):
            self._thread.start()

    @property
    def loading(self) -> bool:
        return self._thread.is_alive()

    def wait(self) -> None:
        while self.loading:
            self._thread.join(0.1)  # in short waits, because on Windows Ctrl-C cannot end a long one

    def _load(self) -> None:
        from plotplan.exporters.formats import preload

        for name in self._formats:
            with suppress(Exception):  # the export meets the same failure, and reports it
                preload([name])


def is_running() -> bool:
    """Whether libraries are still loading, or the search engine is still compiling."""
    return any(thread.name in (_NAME, "plotplan-compile") for thread in threading.enumerate())
