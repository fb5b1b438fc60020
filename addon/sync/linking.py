"""Light linking: each collection that a light names becomes one bit."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..arrays import Ints

MAX_SETS = 24  # the bits travel in a 32-bit float


class _Sets:
    def __init__(self) -> None:
        self.is_overfull = False
        self._members: dict[int, tuple[set[int], set[int]]] = {}  # by collection: included and excluded objects

    def __len__(self) -> int:
        return len(self._members)

    def bit_of(self, collection: Any) -> int:
        if collection is None:
            return 0
        if collection.session_uid not in self._members:
            if len(self._members) == MAX_SETS:
                self.is_overfull = True
                return 0
            self._members[collection.session_uid] = _members_of(collection)
        return 1 << list(self._members).index(collection.session_uid)

    def memberships(self, objects: Ints, instancers: Ints) -> Ints:
        """An instance is in a set if its object or its instancer is."""
        bits = np.zeros(len(objects), dtype=np.int64)
        for index, members in enumerate(self._members.values()):
            included, excluded = (np.isin(objects, list(each)) | np.isin(instancers, list(each)) for each in members)
            bits |= ((included | (not members[0])) & ~excluded) << index
        return bits


def _members_of(collection: Any) -> tuple[set[int], set[int]]:
    members: dict[str, set[int]] = {"INCLUDE": set(), "EXCLUDE": set()}
    for child, link in zip(collection.children, collection.collection_children, strict=True):
        members[link.light_linking.link_state].update(obj.session_uid for obj in child.all_objects)
    for obj, link in zip(collection.objects, collection.collection_objects, strict=True):
        members["EXCLUDE"].discard(obj.session_uid)
        members[link.light_linking.link_state].add(obj.session_uid)
    return members["INCLUDE"], members["EXCLUDE"]


@dataclass
class LinkSets:
    receivers: _Sets = field(default_factory=_Sets)
    blockers: _Sets = field(default_factory=_Sets)
