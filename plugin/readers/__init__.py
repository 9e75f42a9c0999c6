"""Reading plants and layouts from files."""

import json
import os
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from plotplan.optimiser.errors import InputError
from plotplan.optimiser.layout import Layout
from plotplan.optimiser.plant import Plant


def _load(path: str | os.PathLike[str]) -> Any:
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
        return tomllib.loads(text) if Path(path).suffix == ".toml" else json.loads(text)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from error


def read_plant(path: str | os.PathLike[str], *, skip_unknown: bool = False) -> Plant:
    try:
        return Plant.model_validate(_load(path))
    except ValidationError as error:
        raise InputError(f"{path}: {error}") from error


def read_layout(path: str | os.PathLike[str]) -> Layout:
    try:
        return Layout.model_validate(_load(path))
    except ValidationError as error:
        raise InputError(f"{path}: {error}") from error


def is_layout_file(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix == ".json" and "plant" in _load(path)
