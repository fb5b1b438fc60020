"""Which instances a pass draws. A list is uploaded once, and serves for as long as it holds what is in view."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ...arrays import Ints, Mask
from ...device import Texture
from ...scene.camera import Camera
from ...scene.clusters import Clusters
from ...scene.models import Arrangement
from .batches import Batches, Merged, Part

ROW_LENGTH = 4096
MAX_DRAWN_APART = 12  # parts of a merged mesh: with more in view, one draw of the whole is cheaper
MAX_KEPT = 64  # lists
MAX_KEPT_ENTRIES = 4 << 20  # in all of them: 16 MB
SPARE_WIDTH = 0.15  # of the view of a moving camera: what is about to come into it
MAX_SURPLUS = 1.6  # times the instances that are in view


@dataclass(frozen=True, eq=False)
class DrawList:
    """Some of the instances. Each model's are `counts` consecutive entries of `texture`, starting at `firsts`.

    After them come the instances of all merged parts, with -1 for those that are left out.
    """

    texture: Texture
    firsts: list[int]
    counts: list[int]
    draws: list[list[Part | Merged]]  # for each material's index


class DrawLists:
    """Those of one arrangement. They do not depend on where the instances are."""

    def __init__(self, arrangement: Arrangement, batches: Batches) -> None:
        self._starts, self._batches = arrangement.starts, batches
        self._kept: dict[bytes, DrawList] = {}

    def of(self, chosen: Mask) -> DrawList:
        key = np.packbits(chosen).tobytes()
        found = self._kept[key] = self._kept.pop(key) if key in self._kept else self._upload(chosen)
        if len(self._kept) > min(MAX_KEPT, 2 + MAX_KEPT_ENTRIES // max(len(chosen), 1)):
            del self._kept[next(iter(self._kept))]
        return found

    def _upload(self, chosen: Mask) -> DrawList:
        batches, entries = self._batches, np.flatnonzero(chosen)
        firsts, are_merged = np.searchsorted(entries, self._starts), chosen[batches.members]
        counts = (firsts[1:] - firsts[:-1]).tolist()
        total = len(entries) + len(are_merged)
        width = min(1 << max(total, 1).bit_length(), ROW_LENGTH)
        table = np.zeros((total // width + 1) * width, dtype=np.float32)
        table[: len(entries)], table[len(entries) : total] = entries, np.where(are_merged, batches.members, -1)
        merged_counts = np.add.reduceat(are_merged, batches.starts[:-1], dtype=np.int64).tolist()
        draws: list[list[Part | Merged]] = []
        for single, merged in zip(batches.single, batches.merged, strict=True):
            draws.append([part for part in single if counts[part[0]]])
            # A merged mesh of which little is chosen is drawn part by part, which spares the GPU the rest's vertices.
            for each in merged:
                if merged_counts[each.index] > MAX_DRAWN_APART:
                    draws[-1].append(each)
                elif merged_counts[each.index]:
                    own = np.flatnonzero(are_merged[each.first : each.first + len(each.parts)])
                    draws[-1] += [each.parts[index] for index in own]
        return DrawList(Texture.from_array(table.reshape(-1, width, 1), "R32F"), firsts.tolist(), counts, draws)


class InstanceSet:
    """The instances that one kind of pass may draw, such as those that cast shadows, summed up by cluster."""

    def __init__(self, members: Mask, clusters: Clusters, lists: DrawLists) -> None:
        self.members, self._clusters, self._lists = members, clusters, lists
        self._counts = np.bincount(clusters.of_instance[members], minlength=len(clusters.centres))
        self._latest: dict[Hashable, tuple[Mask, int, DrawList]] = {}

    def narrowed(self, kept: Mask) -> "InstanceSet":
        return InstanceSet(self.members & kept, self._clusters, self._lists)

    def has_any(self, in_view: Mask) -> bool:
        return bool(self._counts @ in_view)

    def in_view(self, camera: Camera) -> Mask:
        """Of the clusters."""
        return self._clusters.facing(camera.planes)

    def sums(self, values: Ints) -> Ints:
        """For each cluster, the sum of its members' 64-bit values."""
        sums = np.zeros(len(self._counts), dtype=values.dtype)
        np.add.at(sums, self._clusters.of_instance, values * self.members)
        return sums

    def draw_list(self, in_view: Mask, camera: Camera, viewer: Hashable) -> DrawList:
        """It holds at least what is `in_view`. What else it holds is outside of the image, and leaves no trace.

        `viewer` names a camera that is likely to move a little and ask again, or is None.
        """
        if viewer in self._latest:
            listed, count, found = self._latest[viewer]
            if not (in_view > listed).any() and count <= MAX_SURPLUS * (self._counts @ in_view):
                return found
            in_view = in_view | self.in_view(camera.cropped(*[-SPARE_WIDTH / 2] * 2, *[1 + SPARE_WIDTH] * 2))
        found = self._lists.of(in_view.take(self._clusters.of_instance) & self.members)
        if viewer is not None:
            self._latest[viewer] = in_view, int(self._counts @ in_view), found
        return found
