"""The time of each camera and film effect, alone, on a Draft frame of the showcase."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import bpy

from ...addon.formats.color_spaces import REC709
from ...addon.render.outputs import COMBINED
from ...addon.render.renderer import Picture, Renderer, post_outputs
from ...addon.scene.camera import Motion, Pose
from ...addon.scene.lens import Lens
from ...addon.settings import Settings, overrides
from ...addon.sync.camera import render_camera
from ...addon.sync.scene import SceneSync
from .. import showcase
from .measure import Table

SIZE = (1280, 720)
# The settings that turn an effect on, and the names of its passes. Every effect after the blurs ends in "develop".
EFFECTS: dict[str, tuple[dict[str, Any], tuple[str, ...]]] = {
    "Depth of field, f/0.5": ({"dof.enabled": True}, ("depth of field",)),
    "Motion blur, a pan of 20 pixels": ({"motion_blur.enabled": True}, ("motion vectors", "motion blur")),
    "Automatic exposure": ({"exposure.enabled": True}, ("history", "exposure")),
    "Bloom": ({"bloom.enabled": True}, ("bloom",)),
    "Lens flare": ({"flare.enabled": True}, ("flare",)),
    "Aberration, vignette and grain": ({f"{each}.enabled": True for each in ("aberration", "vignette", "grain")}, ()),
    "AgX and a grade": ({"tone.curve": "AGX", "grade.enabled": True, "grade.contrast": 1.1}, ()),
}


def tables() -> Iterator[Table]:
    scene = showcase.build(SIZE)
    depsgraph = bpy.context.evaluated_depsgraph_get()
    contents, camera = SceneSync().update(depsgraph), render_camera(depsgraph, scene.camera)
    before, after = (Pose(contents.geometry, camera.cropped(shift / SIZE[0], 0, 1, 1)) for shift in (-10, 10))
    camera = replace(camera, lens=Lens(scene.camera.data.lens / 1000, 7.0), motion=Motion(before, after, (1.0, 1.0)))
    renderer, rows = Renderer(), []
    for name, (values, passes) in EFFECTS.items():
        settings = Settings()
        for path, value in ({"dof.enabled": False, "motion_blur.enabled": False} | values).items():
            settings = overrides.replaced(settings, path, value)
        for _ in range(2):  # the first compiles
            timings: dict[str, float] = {}
            renderer.timings = timings
            picture = Picture(SIZE, 1, [COMBINED, *post_outputs(settings)])
            renderer.add_sample(picture, contents, camera, settings)
            renderer.develop(picture, contents, camera, settings, None, 1, REC709)
        own = sum(timings.get(each, 0) for each in (*passes, "develop"))
        rows.append((name, f"{own * 1000:.0f}", f"{own / (sum(timings.values()) - own):.0%}"))
    yield Table(
        f"Camera and film effects at {SIZE[0]} x {SIZE[1]}", ("Effect", "Time (ms)", "Added to the frame"), rows
    )
