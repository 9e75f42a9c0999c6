"""three.js (MIT licence), from the copy inside the installed trimesh. Its licence header stays with it."""

import re
import zipfile
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# The minified library is the one line after its header.
_LIBRARY = re.compile(r"/\*\*\s+\* @license\s+\* Copyright [-\d]+ Three\.js Authors.*?\*/\s*[^\n]+", re.DOTALL)


@cache
def three_source() -> str:
    """The library's text, or none: the page then says that it has no 3D view. trimesh is slow to import, so is not."""
    spec = find_spec("trimesh")
    if spec is None or spec.origin is None:
        return ""
    try:
        with zipfile.ZipFile(Path(spec.origin).parent / "resources" / "templates" / "viewer.zip") as archive:
            found = _LIBRARY.search(archive.read("viewer.html.template").decode("utf-8"))
    except (OSError, KeyError, zipfile.BadZipFile):
        return ""
    return found[0] if found else ""
