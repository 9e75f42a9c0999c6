"""A real Dask scheduler and worker processes that listen on loopback alone."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from distributed import Client

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
_PATIENCE = 120


class LoopbackCluster:
    def __init__(self, folder, stack):
        self._folder, self._stack, self._count = Path(folder), stack, 0
        self.workers = {}
        card = self._folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", str(card))
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address = json.loads(card.read_text())["address"]
        self.client = stack.enter_context(Client(self.address, timeout=_PATIENCE, set_as_default=False))

    def _start(self, program, *arguments):
        """Each process has a folder of its own, so nothing can pass through a shared one."""
        self._count += 1
        home = self._folder / str(self._count)
        home.mkdir()
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *arguments, *_LOOPBACK]
        process = subprocess.Popen(command, cwd=home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process

    def grow_to(self, count):
        """Start workers of one thread until there are this many."""
        while len(self.workers) < count:
            name = f"worker-{self._count}"
            options = ["--name", name, "--nthreads", "1", "--no-nanny", "--memory-limit", "0", "--local-directory", "."]
            self.workers[name] = self._start("worker", self.address, *options)
        wait_until(lambda: self._names().keys() == self.workers.keys())

    def _names(self):
        return {worker["name"]: address for address, worker in self.client.scheduler_info()["workers"].items()}

    def busy_workers(self):
        tasks = self.client.processing()
        return [name for name, address in self._names().items() if tasks.get(address)]

    def kill(self, name):
        process = self.workers.pop(name)
        process.kill()
        process.wait()


def wait_until(condition):
    deadline = time.monotonic() + _PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("The cluster did not get there.")
        time.sleep(0.05)


@contextmanager
def loopback_cluster(workers):
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder, ExitStack() as stack:
        cluster = LoopbackCluster(folder, stack)
        cluster.grow_to(workers)
        yield cluster
