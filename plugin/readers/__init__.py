"""Reading plants and layouts from files."""

import json
import os
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from plotplan.exporters.files import written_whole
from plotplan.optimiser.errors import InputError
from plotplan.optimiser.layout import Layout
from plotplan.optimiser.plant import Plant
from plotplan.samples import sample_path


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


@dataclass(frozen=True)
class Understood:
    plant: Plant
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def understand_plant(path: str | os.PathLike[str], *, skip_unknown: bool = False) -> Understood:
    plant = read_plant(path, skip_unknown=skip_unknown)
    return Understood(plant, [f"{len(plant.equipment)} items, {len(plant.connections)} connections."])


def write_plant(plant: Plant, path: str | os.PathLike[str]) -> None:
    import tomlkit

    text = json.dumps(plant.to_dict(), indent=1) if Path(path).suffix == ".json" else tomlkit.dumps(plant.to_dict())
    with written_whole(path) as draft:
        draft.write_text(text, encoding="utf-8")


def write_template(path: str | os.PathLike[str]) -> None:
    write_plant(read_plant(sample_path("starter")), path)


def plant_schema() -> dict[str, Any]:
    return Plant.model_json_schema()
