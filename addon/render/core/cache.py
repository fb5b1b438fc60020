"""The one way to keep work from frame to frame: a function whose arguments are all that its result depends on."""

import functools
import weakref
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Concatenate

from .graph import FrameGraph


@dataclass
class Problems:
    """Messages for the artist, each once and in order."""

    warnings: dict[str, None] = field(default_factory=dict)
    errors: dict[str, None] = field(default_factory=dict)

    def include(self, other: "Problems") -> None:
        self.warnings |= other.warnings
        self.errors |= other.errors


@dataclass(frozen=True, eq=False)
class Context:
    """What work is done with. It has no scene, camera or settings, so a cached function cannot read them unseen."""

    graph: FrameGraph
    cache: "FrameCache"
    problems: Problems


@dataclass(frozen=True)
class Keyed[T]:
    """An argument that counts as unchanged while `key` is. Say why that is enough wherever one is made."""

    key: object
    value: T = field(compare=False)


@dataclass(eq=False)
class _Entry:
    value: Any
    problems: Problems
    awaited: FrameGraph | None = None  # the graph whose passes have yet to fill the value's textures


class FrameCache:
    """The results of one renderer's cached functions. They save work, and must never change a picture."""

    def __init__(self, trunk: "FrameCache | None" = None, shared: tuple[str, ...] = ()) -> None:
        self._trunk, self._shared = trunk and weakref.ref(trunk), shared
        self._branches: dict[Hashable, FrameCache] = {}
        self._slots: dict[Callable[..., Any], tuple[object, dict[Hashable, _Entry]]] = {}

    def call(
        self, function: Callable[..., Any], context: Context, arguments: tuple[Any, ...], options: dict[str, Any]
    ) -> Any:
        trunk = self._trunk() if self._trunk and function.__module__.startswith(self._shared) else None
        if trunk and function in trunk._slots and trunk._slots[function][0] == arguments:
            return trunk.call(function, Context(context.graph, trunk, context.problems), arguments, options)
        slot = self._slots.get(function)
        if slot is None or slot[0] != arguments:
            keys = tuple(Keyed(it.key, None) if isinstance(it, Keyed) else it for it in arguments)
            slot = self._slots[function] = keys, {}  # which frees the old results before the new one is made
        variant = tuple(options.items()) if options else None
        entry = slot[1].get(variant)
        if entry is None or entry.awaited not in (None, context.graph):
            entry = slot[1][variant] = _compute(function, context, arguments, options)
        if entry.problems.warnings or entry.problems.errors:
            context.problems.include(entry.problems)
        return entry.value

    def branch(self, name: Hashable, shared: tuple[str, ...] = ()) -> "FrameCache":
        """For another scene that is rendered in turn with this cache's own.

        For the functions of the `shared` packages, it takes this cache's result if the arguments are the same.
        """
        if name not in self._branches:
            self._branches[name] = FrameCache(self, shared)
        return self._branches[name]

    def only(self, package: str) -> "FrameCache":
        """A cache that has just this one's results from the functions of `package`."""
        kept = FrameCache()
        kept._slots = {
            function: slot for function, slot in self._slots.items() if function.__module__.startswith(package)
        }
        return kept

    def entries(self) -> dict[object, str]:
        """Each result that is kept now, with its function's name."""
        return {it: function.__name__ for function, (_, kept) in self._slots.items() for it in kept.values()}


def _compute(
    function: Callable[..., Any], context: Context, arguments: tuple[Any, ...], options: dict[str, Any]
) -> _Entry:
    graph, passes, problems = context.graph, context.graph.pass_count, Problems()
    entry = _Entry(function(Context(graph, context.cache, problems), *arguments, **options), problems)
    if graph.pass_count > passes:

        def finish() -> None:
            entry.awaited = None
            context.problems.include(problems)

        entry.awaited = graph
        graph.when_done(finish)
    return entry


def cached[**P, T](function: Callable[Concatenate[Context, P], T]) -> Callable[Concatenate[Context, P], T]:
    """The function runs again only when a positional argument differs, by ==, from that of its last call.

    Scene data and textures compare by identity, settings and numbers by value; pass an array as a tuple. Keyword
    arguments choose among variants of the result, which are kept side by side. The function may add passes to fill
    its own textures: if their graph never runs to its end, the result is made again. What it reports as a problem is
    reported with every use.
    """

    @functools.wraps(function)
    def call(context: Context, /, *arguments: P.args, **options: P.kwargs) -> T:
        result: T = context.cache.call(function, context, arguments, options)
        return result

    return call
