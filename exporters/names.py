"""Names that do not repeat."""

from collections import Counter
from collections.abc import Callable, Iterable


class Names:
    """Hands out each name once, and numbers the repeats. `key` says which names count as the same."""

    def __init__(self, taken: Iterable[str] = (), key: Callable[[str], str] = str) -> None:
        self._key = key
        self._taken = set(map(key, taken))
        self._repeats: Counter[str] = Counter()

    def unique(self, wanted: str) -> str:
        name = wanted
        while self._key(name) in self._taken:
            self._repeats[wanted] += 1
            name = f"{wanted} ({self._repeats[wanted] + 1})"
        self._taken.add(self._key(name))
        return name
