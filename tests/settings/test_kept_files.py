"""Files saved by earlier versions open and render as they did then."""

import bpy
import numpy as np
import pytest

from penumbra.addon.settings.declaration import FORMAT_VERSION
from support import kept, rendering, stage

# In kept's coarse values, where middle grey is 0.26. The mean catches a changed look, the largest a lost effect.
MEAN_DIFFERENCE, LARGEST_DIFFERENCE = 0.015, 0.08


@pytest.mark.parametrize("name", kept.SCENES)
@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_kept_file_renders_as_when_it_was_saved(version, name):
    path = kept.FOLDER / f"format-{version}.blend"
    bpy.ops.wm.open_mainfile(filepath=str(path))
    pictures, then = kept.pictures(name), np.load(path.with_suffix(".npz"))
    assert pictures.keys() == (set(then) - set(kept.SCENES) if name == "Nodes" else {name})
    assert not rendering.warnings()
    for key, picture in pictures.items():
        difference = np.abs(picture - then[key])
        assert difference.mean() < MEAN_DIFFERENCE, key
        assert difference.max() < LARGEST_DIFFERENCE, key


@pytest.mark.parametrize("way", ["open", "append", "link"])
def test_a_scene_of_format_1_keeps_the_defaults_of_its_day(way):
    path = str(kept.FOLDER / "format-1.blend")
    stage.clear()
    if way == "open":
        bpy.ops.wm.open_mainfile(filepath=path)
    else:
        with bpy.data.libraries.load(path, link=way == "link") as (_, wanted):
            wanted.scenes = ["Style"]
    lines = bpy.data.scenes["Style"].penumbra.lines
    assert (lines.strokes.enabled, lines.samples) == (False, 2)
    assert bpy.data.scenes.new("New").penumbra.lines.strokes.enabled


def test_converting_a_scene_keeps_what_was_set(scene):
    scene.penumbra.lines.strokes.enabled, scene.penumbra.format_version = True, 1
    scene.penumbra.lines.scale = 2
    assert (scene.penumbra.lines.strokes.enabled, scene.penumbra.lines.samples) == (True, 2)
    assert scene.penumbra.format_version == FORMAT_VERSION
