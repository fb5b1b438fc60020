"""Renders one scene with changed settings, one render after another in one process."""

from pathlib import Path

import numpy as np

from support import rendering, tour

# These would make the others matter less, or only cost time.
KEPT = ("quality", "sampling.memory_limit", "lines.attribute")
VALUES = {
    path: value
    for path, setting in tour.SETTINGS.items()
    if path not in KEPT and (value := tour.other_value(setting)) is not None
}
EVERYTHING = "everything"  # all numbers and colours at once
CASES = [*VALUES, EVERYTHING]


def _changes(case):
    if case == EVERYTHING:
        numbers = {
            path: value for path, value in VALUES.items() if tour.SETTINGS[path].kind not in ("toggle", "choice")
        }
        return numbers | tour.SMALL
    return tour.needs(case) | {case: VALUES[case]}


def render_each(folder, cases, quality="DRAFT"):
    """Saves each picture under its case's name. Every case starts from the same settings; "" changes none of them."""
    scene = tour.still_life()
    tour.add_glass()
    scene.render.use_motion_blur = False
    tour.change({"quality": quality})
    for case in cases:
        all_effects = tour.switches("toon", "lines", "volumes") | tour.camera_effects()
        changes = all_effects | _changes(case) if case == EVERYTHING else _changes(case) if case else all_effects
        earlier = tour.values_of(changes)
        tour.change(changes)
        np.save(Path(folder) / f"{case or 'unchanged'}.npy", rendering.render())
        tour.change(earlier)
