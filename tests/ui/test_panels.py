"""The panels' order and switches."""

import bpy

from penumbra.addon.settings import Settings
from penumbra.addon.settings.declaration import Section, declarations
from penumbra.addon.sync.settings import read_settings
from penumbra.addon.ui import post
from support import stage


def test_render_properties_has_a_few_groups_that_hold_every_section():
    panels = [getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith("PENUMBRA_PT_")]
    panels = [it for it in panels if it.bl_space_type == "PROPERTIES" and it.bl_context == "render"]
    tops = {it.bl_label for it in panels if not hasattr(it, "bl_parent_id")}
    assert tops == {"Penumbra", "Sampling", "Lighting", "Style", "Camera", "Film", "Simplify", "Performance"}
    sections = {it.label for it in declarations(Settings).values() if isinstance(it, Section)}
    assert sections <= {it.bl_label for it in panels}


def test_one_click_turns_a_blur_on_whichever_of_its_two_switches_was_off(scene):
    stage.camera((0, -5, 0))
    for section in post.SWITCHED:
        assert not post.is_acting(section, scene)
        getattr(scene.penumbra, section).enabled = False
        bpy.ops.penumbra.turn_on(section=section)
        assert post.is_acting(section, scene)
    assert scene.render.use_motion_blur and scene.camera.data.dof.use_dof


def test_default_look_undoes_a_preset_and_leaves_the_lighting(scene):
    scene.penumbra.gi.bounces = 3
    before = read_settings(Settings, scene.penumbra)
    bpy.ops.penumbra.apply_preset(name="Comic")
    assert read_settings(Settings, scene.penumbra) != before
    bpy.ops.penumbra.default_look()
    assert read_settings(Settings, scene.penumbra) == before and scene.view_settings.view_transform == "AgX"
