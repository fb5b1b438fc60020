"""Presets: those that ship, and those that the artist saves."""

import json

import bpy
import pytest

from penumbra.addon.commands import studio
from penumbra.addon.settings import Settings
from penumbra.addon.settings.presets import PRESETS
from penumbra.addon.sync.settings import read_settings
from penumbra.addon.ui import preset_files
from support import rendering, stage

ops = bpy.ops.penumbra


def current():
    return read_settings(Settings, bpy.context.scene.penumbra)


def test_a_preset_leaves_nothing_of_the_last_and_keeps_the_lighting(scene):
    assert list(PRESETS) == ["Anime", "Comic", "Ink Sketch", "Technical Drawing", "Cinematic"]
    scene.penumbra.shadows.filter = "PCF"
    looks = []
    for name in PRESETS:
        assert preset_files.apply(scene, name) == []
        looks.append(current())
    assert len(set(looks)) == len(PRESETS)
    for name, look in zip(reversed(PRESETS), reversed(looks), strict=True):
        ops.apply_preset(name=name)
        assert current() == look
        assert look.toon.enabled == look.lines.enabled == (name != "Cinematic")
    assert (scene.penumbra.shadows.filter, scene.view_settings.view_transform) == ("PCF", "Standard")


def test_a_saved_preset_comes_back_in_another_file(scene):
    ops.apply_preset(name="Comic")
    ops.new_response()
    scene.penumbra.toon.rim.spread, scene.penumbra.lines.attribute = 100, "pen = 筆"
    scene.penumbra.toon.response.nodes["Color Ramp"].color_ramp.elements[1].position = 0.11
    scene.penumbra.ao.strength, scene.view_settings.view_transform = 2, "Filmic"
    expected = current()
    ops.save_preset(name="Mine 私", with_lighting=True)
    with pytest.raises(RuntimeError, match="already a preset"):
        ops.save_preset(name="Mine 私")
    scene = stage.clear()
    ops.apply_preset(name="Mine 私")
    assert (current(), scene.view_settings.view_transform) == (expected, "Filmic")
    ops.remove_preset(name="Mine 私")
    assert "Mine 私" not in preset_files.saved_names()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (None, "not a Penumbra preset"),
        ({"toon.enabled": True, "toon.shape": "WAVY"}, "toon.shape takes one of"),
        ({"toon.enabled": True, "toon.shadow_color": [1]}, "toon.shadow_color takes"),
        ({"toon.enabled": True, "toon.response": {"ramp": 3}}, "not a Penumbra preset"),
    ],
)
def test_a_broken_file_is_named_and_changes_nothing(scene, settings, message):
    path, before = preset_files.file_of("Broken"), current()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"format": 1, "view": ["Standard", "None"], "settings": settings}))
    with pytest.raises(RuntimeError, match=f"Broken.json: {message}"):
        ops.apply_preset(name="Broken")
    assert (current(), len(bpy.data.node_groups)) == (before, 0)


@pytest.mark.parametrize(("name", "message"), [("a/b", "cannot be"), ("", "cannot be"), ("Anime", "Penumbra's own")])
def test_a_name_that_will_not_do_is_refused(scene, name, message):
    with pytest.raises(RuntimeError, match=message):
        ops.save_preset(name=name)


@pytest.mark.parametrize("model", ["KayKit_Mage", "Fox"])
def test_each_preset_renders_a_real_character(scene, corpus, model):
    bpy.ops.import_scene.gltf(filepath=str(corpus / "scenes" / f"{model}.glb"))
    list(studio.complete(scene, is_model=True))
    images = []
    for name in PRESETS:
        ops.apply_preset(name=name)
        images.append(rendering.penumbra("DRAFT"))
        assert images[-1][..., :3].std() > 0.01
        assert all(rendering.flip(images[-1], other) > 0.005 for other in images[:-1])
