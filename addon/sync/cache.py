"""How sync keeps what it has read from Blender: each result names its sources, and lasts until one of them changes.

The renderer's `@cached` compares arguments. Blender edits its data in place, so here the times of changes are compared.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

type Source = str | tuple[str, int]
type Sources = tuple[Source, ...]

EVERYTHING, FRAME, IMAGES, AOVS = "everything", "frame", "images", "AOVs"


def shape_of(uid: int) -> Source:
    """An object's evaluated geometry."""
    return "shape", uid


def shading_of(uid: int) -> Source:
    """The settings and nodes of a material, a world or a light."""
    return "shading", uid


class Revisions:
    """When each source last changed."""

    def __init__(self) -> None:
        self.now = 0
        self._changed_at: defaultdict[Source, int] = defaultdict(int)
        self._values: dict[Source, object] = {}

    def mark(self, sources: Iterable[Source]) -> None:
        self.now += 1
        self._changed_at.update(dict.fromkeys(sources, self.now))

    def observe(self, source: Source, value: object) -> None:
        """For a source whose changes Blender does not report."""
        if self._values.get(source) != value:
            self._values[source] = value
            self.mark([source])

    def latest(self, sources: Sources) -> int:
        return max(map(self._changed_at.__getitem__, sources)) if sources else 0


@dataclass(slots=True)
class _Entry[V]:
    value: V
    sources: Sources
    made_at: int


class Cache[K: Hashable, V]:
    """`further_sources` gives those that show only in a result, such as the frame for a material with a movie."""

    def __init__(self, revisions: Revisions, further_sources: Callable[[V], Sources] = lambda _: ()) -> None:
        self._revisions, self._further_sources = revisions, further_sources
        self._entries: dict[K, _Entry[V]] = {}
        self._used: set[K] = set()

    def get(self, key: K, sources: Sources, make: Callable[[], V]) -> V:
        """Callers that share a key may name different sources, as objects do that share a mesh."""
        entry = self._entries.get(key)
        if entry is None or self._revisions.latest(sources + entry.sources) > entry.made_at:
            value = make()
            entry = self._entries[key] = _Entry(value, sources + self._further_sources(value), self._revisions.now)
        self._used.add(key)
        return entry.value

    def last(self, key: K) -> V | None:
        """What `get` last gave, stale or not."""
        return self._entries[key].value if key in self._entries else None

    def is_stale(self, key: K) -> bool:
        entry = self._entries.get(key)
        return entry is not None and self._revisions.latest(entry.sources) > entry.made_at

    def values(self) -> list[V]:
        return [entry.value for entry in self._entries.values()]

    def discard(self, key: K) -> None:
        self._entries.pop(key, None)
        self._used.discard(key)

    def keep_only(self, keys: set[K]) -> None:
        for key in self._entries.keys() - keys:
            self.discard(key)

    def start_walk(self) -> None:
        self._used = set()

    def end_walk(self) -> None:
        """Frees what the walk did not ask for."""
        self.keep_only(self._used)
