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


@pytest.mark.parametrize(
    ("name", "message"), [("a/b", "cannot be"), ("", "cannot be"), ("nul", "on Windows"), ("Anime", "Penumbra's own")]
)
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
        images.append(rendering.direct_only("DRAFT"))
        assert images[-1][..., :3].std() > 0.01
        assert all(rendering.flip(images[-1], other) > 0.005 for other in images[:-1])


EDITED = """{
 "format": 1.0, // as an editor leaves it
 "view": ["AgX", "None"],
 "settings": {
  "toon.enabled": 1, "toon.bands": 2.0, "toon.softness": "0.25", "toon.shadow_color": [0.5, 0.25, 1, 1],
  "lines.attribute": "caf\u00e9, // ]",
 },
}"""


def apply_file(data):
    path = preset_files.file_of("Edited")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    try:
        ops.apply_preset(name="Edited")
    finally:
        path.unlink()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_preset_is_read_however_an_editor_saved_it(scene, encoding, line_end):
    apply_file(EDITED.replace("\n", line_end).encode(encoding))
    toon = current().toon
    assert (toon.enabled, toon.bands, toon.softness, toon.shadow_color) == (True, 2, 0.25, (0.5, 0.25, 1))
    assert (current().lines.attribute, scene.view_settings.view_transform) == ("caf\u00e9, // ]", "AgX")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (EDITED.encode("cp1252"), "line 6 has a letter that is not in Unicode"),
        (EDITED.replace("2.0", "2.5").encode(), "toon.bands takes a whole number"),
        (EDITED.replace('"0.25"', "0,25").encode(), "broken at line 5"),
        (EDITED.replace('"0.25"', "NaN").encode(), "toon.softness takes a number"),
        (EDITED.replace('"0.25"', "[1]").encode(), "toon.softness takes a number"),
        (EDITED.replace("caf", "C:\\luts").encode(), "write each"),
        (EDITED.replace("1.0", "99").encode(), "a later version"),
        (EDITED.replace('["AgX", "None"]', "3").encode(), "must name a view transform"),
        (b"[]", 'no "settings"'),
        (b"", "it is empty"),
    ],
)
def test_what_cannot_be_read_is_explained(scene, data, message):
    before = current()
    with pytest.raises(RuntimeError, match=message):
        apply_file(data)
    assert current() == before


@pytest.mark.parametrize(("version", "kept"), [(1, (False, 2)), (2, (True, 1))])
def test_a_preset_keeps_the_defaults_of_its_format(scene, version, kept):
    apply_file(json.dumps({"format": version, "settings": {"lines.enabled": True}}).encode())
    assert (current().lines.strokes.enabled, current().lines.samples) == kept
