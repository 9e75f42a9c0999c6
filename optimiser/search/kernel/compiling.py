"""How the kernel is compiled, and where the result is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeVar

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

# The kernel allocates nothing, so it needs no reference counts.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False, "no_rewrites": True}
_NUMBERS = {int: numba.int64, float: numba.float64, bool: numba.boolean}


@cache
def cache_folder() -> Path | None:
    """A folder named after the kernel's sources: Numba's own cache misses a change in a callee in another file."""
    digest = hashlib.sha256(numba.__version__.encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    home = Path(os.environ.get("PLOTPLAN_CACHE") or user_cache_path("plotplan", appauthor=False))
    folder = home / f"kernel-{digest.hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


class _Unfinished(JITCodeLibrary):
    """Code that is optimised and made runnable only as part of an entry point.

    Numba does both again for each caller up a chain of calls, which would treble the time to compile.
    """

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda name, environment: None)

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _InnerCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, _Unfinished(target.codegen(), "kernel"), *rest)


def compiled(function: Function, **options: Any) -> Function:
    """A function that only the kernel calls. It is compiled once, for the numbers that its annotations name."""
    options |= _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": _InnerCompiler}
    dispatcher: Any = numba.njit(**options)(function)
    wanted = [_NUMBERS.get(kind) for name, kind in function.__annotations__.items() if name != "return"]
    template = dispatcher.get_call_template
    # Left alone, Numba compiles anew for each width of integer and for each constant that is passed.
    dispatcher.get_call_template = lambda given, named: template(
        [number or kind for number, kind in zip(wanted, given, strict=True)], named
    )
    return dispatcher


def vectorised(function: Function) -> Function:
    """A kernel function whose sums may be taken in any order, and whose numbers are all finite."""
    return compiled(function, fastmath=True)


def entry_point(function: Callable[..., None]) -> Any:
    """A function that Python calls. It lets other threads run, and is cached with all that it calls."""
    config: Any = numba.config
    folder, usual = cache_folder(), config.CACHE_DIR
    config.CACHE_DIR = str(folder or usual)
    try:
        return numba.njit(nogil=True, cache=folder is not None, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = usual
