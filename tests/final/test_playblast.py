"""Render Draft Playblast."""

import bpy
import numpy as np
import pytest

from penumbra.addon.ui.playblast import playblast_path
from support import rendering, stage


@pytest.mark.parametrize(
    ("output", "playblast"),
    [("//shot_##", "//playblast/shot_##"), ("/a/", "/a/playblast/"), ("C:\\a\\b", "C:\\a\\playblast/b")],
)
def test_it_gets_a_folder_of_its_own(output, playblast):
    assert playblast_path(output) == playblast


def test_it_renders_drafts_with_the_overlays_lines_and_leaves_the_scene_alone(scene, tmp_path):
    stage.sky((2, 2, 2))
    stage.camera((0, -6, 0))
    ball = stage.ball(segments=16)
    for frame in (1, 2):
        ball.location.x = frame - 1
        ball.keyframe_insert("location", frame=frame)
    scene.frame_end, scene.render.filepath, scene.render.engine = 2, f"{tmp_path}/shot_#", "CYCLES"
    scene.render.image_settings.file_format = "OPEN_EXR"
    area = next(each for each in bpy.context.screen.areas if each.type == "VIEW_3D")
    area.spaces.active.shading.penumbra.enabled = True
    assert bpy.ops.penumbra.playblast() == {"FINISHED"}
    assert list(bpy.data.scenes) == [scene]
    assert (scene.render.engine, scene.penumbra.quality, scene.penumbra.lines.enabled) == ("CYCLES", "FINAL", False)
    assert (scene.render.filepath, scene.frame_current) == (f"{tmp_path}/shot_#", 1)
    frames = [rendering.read(tmp_path / f"playblast/shot_{frame}.exr")[..., :3] for frame in (1, 2)]
    scene.frame_set(2)
    assert np.allclose(frames[1], rendering.penumbra("DRAFT", lines__enabled=True)[..., :3], atol=0.01)
    assert np.abs(frames[0] - frames[1]).max() > 0.5
