"""Short names that tell cases apart."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number after each repeat."""
    taken: dict[str, None] = {}
    for name in names:
        free, number = name, 1
        while free in taken:
            number += 1
            free = f"{name} ({number})"
        taken[free] = None
    return list(taken)


def file_names(paths: Sequence[Path]) -> list[str]:
    """Each file's stem, or its folder's name for a layout.json. Those that would be equal get more of their paths."""
    owners = [path.resolve().parent if path.name == "layout.json" else path.absolute() for path in paths]
    names = [owner.name if path.name == "layout.json" else path.stem for path, owner in zip(paths, owners, strict=True)]
    for depth in range(1, max((len(owner.parts) for owner in set(owners)), default=0)):
        counts = Counter(name for name, _ in set(zip(names, owners, strict=True)))
        names = [
            name if counts[name] == 1 else "/".join(owner.parts[-depth:])
            for name, owner in zip(names, owners, strict=True)
        ]
    return names
