"""Not Shown as Intended: before a render, with repeats joined, and with a fix where there is one."""

import bpy
import numpy as np
import pytest

from penumbra.addon.ui import fixes, problems
from support import rendering, stage


def listed():
    return [each.text for each in problems.problems_of(bpy.context.scene)]


def test_a_missing_image_is_one_line_before_any_render(scene):
    stage.sky((1, 1, 1))
    image = bpy.data.images.new("bark", 4, 4)
    image.source, image.filepath = "FILE", "//gone.png"
    for index in range(5):
        stage.ball((index, 0, 0), segments=8, surface=(material := stage.diffuse()))
        (shader,) = (each for each in material.node_tree.nodes if each.type == "BSDF_DIFFUSE")
        stage.connect(shader, {"Color": stage.node(material, "TexImage", image=image).outputs[0]})
    stage.ball(segments=8, surface=stage.principled(Alpha=0.5), is_shadow_catcher=True, hide_render=True)
    bpy.ops.penumbra.check_scene()
    (line,) = listed()
    assert line.startswith('Materials "') and 'and 2 more: the image "bark" could not be loaded' in line
    assert fixes.label_for(line) == "Find Missing Files..."


def test_each_fix_removes_its_problem(scene):
    scene.world = None
    stage.ball(segments=8)
    stage.camera((0, -5, 0), type="CUSTOM")
    scene.view_layers[0].cycles.use_pass_volume_indirect = True
    scene.view_settings.view_transform, scene.penumbra.tone.curve = "AgX", "REINHARD"
    bpy.ops.penumbra.check_scene()
    labels = [fixes.label_for(each) for each in listed()]
    assert sorted(labels) == sorted([*fixes.EDITS, "Set View to Standard"])
    for label in fixes.EDITS:
        bpy.ops.penumbra.fix_problem(fix=label)
    bpy.ops.penumbra.take_over_view()
    assert listed() == []
    bpy.ops.penumbra.check_scene()
    assert listed() == []


@pytest.mark.parametrize(
    ("engine", "has_roof", "is_told"),
    [("BLENDER_EEVEE", True, True), ("BLENDER_EEVEE", False, False), ("CYCLES", True, False)],
)
def test_a_file_that_relies_on_eevees_open_world_is_told_so(scene, tmp_path, engine, has_roof, is_told):
    stage.resize(24, 16)
    stage.sky((1, 1, 1))
    stage.plane(20, stage.diffuse((0.5, 0.5, 0.5)))
    if has_roof:
        stage.box((0, 0, 0), (30, 30, 30))
    stage.camera((0, -1, 3))
    scene.render.engine = engine
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cave.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "cave.blend"))
    bpy.context.scene.render.engine, bpy.context.scene.penumbra.quality = "PENUMBRA", "DRAFT"
    bpy.ops.penumbra.check_scene()
    assert listed() == [problems.HIDDEN_WORLD] * is_told
    if is_told:
        assert fixes.label_for(problems.HIDDEN_WORLD) == "Match EEVEE's World Light"
        bpy.ops.penumbra.match_eevee()
        assert listed() == [] and np.allclose(rendering.render()[..., :3], 0.5, atol=0.02)  # as under an open sky
