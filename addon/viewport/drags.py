"""Tells a drag from a single edit. Capturing bounced light for each step of a drag would halve its frame rate."""

import math
import time
from dataclasses import replace

import numpy as np

from ..scene.materials import Feature
from ..scene.scene import GiFreeze, Scene

PAUSE_SECONDS = 0.25  # between the end of one edit's redraw and the next edit
LARGEST_MOVING = 1 / 4  # of the scene's diagonal: what is larger shapes its light too much to be left out


class Drags:
    """The first of a run of edits is drawn in full. From the second until a pause, bounced light is frozen."""

    def __init__(self) -> None:
        self._latest: Scene | None = None
        self._drawn_at = -math.inf
        self._gi_freeze: GiFreeze | None = None

    @property
    def is_frozen(self) -> bool:
        return self._gi_freeze is not None

    @property
    def has_paused(self) -> bool:
        return time.monotonic() - self._drawn_at > PAUSE_SECONDS

    def note_drawn(self) -> None:
        self._drawn_at = time.monotonic()

    def follow(self, scene: Scene, goes_on: bool) -> Scene:
        """`scene`, with bounced light frozen if it is a further step of a drag: one `goes_on` until a pause."""
        earlier, self._latest = self._latest, scene
        self._gi_freeze = _freeze_for(earlier, scene, self._gi_freeze) if earlier and goes_on else None
        return replace(scene, gi_freeze=self._gi_freeze) if self._gi_freeze else scene


def _freeze_for(earlier: Scene, scene: Scene, gi_freeze: GiFreeze | None) -> GiFreeze | None:
    """None unless all that changed is the place of small objects, or materials, and none of them emits light."""
    before, now = earlier.geometry, scene.geometry
    if now is before:
        return gi_freeze
    if now.models.arrangement is not before.models.arrangement or scene.frame != earlier.frame:
        return None
    for old, new in zip(before.materials, now.materials, strict=True):
        if old is not new and Feature.EMISSION in old.features | new.features:
            return None
    if now.world_from_object is before.world_from_object:
        return gi_freeze or GiFreeze(before, np.zeros(len(now), dtype=bool))
    moved = np.zeros(len(now), dtype=bool)
    moved[np.flatnonzero(now.world_from_object != before.world_from_object) // 16] = True
    largest = 2 * np.linalg.norm(now.boxes[1][moved], axis=1).max(initial=0)
    if largest > LARGEST_MOVING * now.diagonal or (now.with_feature(Feature.EMISSION) & moved).any():
        return None
    if gi_freeze and not (moved > gi_freeze.moving).any():
        return gi_freeze
    return GiFreeze(before, moved | gi_freeze.moving if gi_freeze else moved)
