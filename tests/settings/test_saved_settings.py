"""Settings last: through saving, appending, overrides, keyframes and later versions."""

import bpy
import numpy as np
import pytest

from penumbra.addon.settings import MaterialSettings, ObjectSettings, Settings
from penumbra.addon.settings.declaration import FORMAT_VERSION, walk
from penumbra.addon.sync.settings import read_settings
from penumbra.tools import public_names
from support import rendering, stage

NUMERIC = ("integer", "number", "color")


def owners(scene):
    obj = next(each for each in scene.objects if each.type == "MESH")
    return {Settings: scene, MaterialSettings: obj.active_material, ObjectSettings: obj}


def other_value(setting):
    """One within its range that is not its default."""
    low, high = setting.soft_range or setting.range
    match setting.kind:
        case "toggle":
            return not setting.default
        case "integer":
            return low if setting.default != low else high
        case "number":
            return low + 0.37 * (high - low)
        case "color":
            return tuple(low + share * (high - low) for share in (0.21, 0.37, 0.43))
        case "choice":
            return next(option.name for option in setting.options if option.name != setting.default)
        case "response":
            return bpy.data.node_groups.new("Response", "ShaderNodeTree")
    return "/textures/other"


def put(block, path, value):
    owner, _, name = f"penumbra.{path}".rpartition(".")
    setattr(block.path_resolve(owner), name, value)


def change_everything(scene, kinds=None):
    for group, block in owners(scene).items():
        for path, setting in walk(group):
            if kinds is None or setting.kind in kinds:
                put(block, path, other_value(setting))


def all_settings(scene):
    return [read_settings(group, block.penumbra) for group, block in owners(scene).items()]


def test_no_public_name_is_gone():
    assert public_names.promised() - public_names.current() == set()


def test_every_public_name_is_listed():
    assert public_names.current() - public_names.promised() == set(), "run: make public-names"


@pytest.mark.parametrize("way", ["open", "append", "link"])
def test_every_setting_comes_back(scene, tmp_path, way):
    stage.plane()
    change_everything(scene)
    saved, path = all_settings(scene), str(tmp_path / "saved.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path, copy=True)
    stage.clear()
    if way == "open":
        bpy.ops.wm.open_mainfile(filepath=path)
        loaded = bpy.context.scene
    else:
        with bpy.data.libraries.load(path, link=way == "link") as (offered, wanted):
            wanted.scenes = offered.scenes
        (loaded,) = wanted.scenes
    assert all_settings(loaded) == saved
    assert [block.penumbra.format_version for block in owners(loaded).values()] == [FORMAT_VERSION] * 3


def overrides_in(path):
    """Blender overrides no scene."""
    bpy.ops.wm.open_mainfile(filepath=str(path))
    kinds = {MaterialSettings: bpy.data.materials, ObjectSettings: bpy.data.objects}
    return {group: next(it for it in blocks if it.override_library) for group, blocks in kinds.items()}


@pytest.fixture
def shot(scene, tmp_path):
    """A file that overrides an object and its material from library.blend."""
    stage.plane()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "library.blend"))
    stage.clear()
    with bpy.data.libraries.load(str(tmp_path / "library.blend"), link=True) as (offered, wanted):
        wanted.objects, wanted.materials = offered.objects, offered.materials
    bpy.context.scene.collection.objects.link(wanted.objects[0])
    stage.plane(surface=wanted.materials[0])
    for linked in (*wanted.objects, *wanted.materials):
        override = stage.assign(linked.override_create(remap_local_usages=True), use_fake_user=True)
        override.override_library.is_system_override = False
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    return tmp_path / "shot.blend"


def test_every_setting_can_be_overridden_and_comes_back(shot):
    changed = {}
    for group, block in overrides_in(shot).items():
        for path, setting in walk(group):
            owner, _, name = f"penumbra.{path}".rpartition(".")
            assert not block.path_resolve(owner).is_property_readonly(name), path
            put(block, path, other_value(setting))
        changed[group] = read_settings(group, block.penumbra)
    bpy.ops.wm.save_mainfile()
    for group, block in overrides_in(shot).items():
        assert read_settings(group, block.penumbra) == changed[group] != group()
        assert block.penumbra.format_version == FORMAT_VERSION


def test_what_is_not_overridden_follows_the_library(shot):
    for block in overrides_in(shot).values():
        block.penumbra.lines.scale = 3
    bpy.ops.wm.save_mainfile()
    bpy.ops.wm.open_mainfile(filepath=str(shot.with_name("library.blend")))
    for block in (*bpy.data.objects, *bpy.data.materials):
        stage.assign(block.penumbra.lines, scale=2, group=7)
    bpy.ops.wm.save_mainfile()
    assert [(it.penumbra.lines.scale, it.penumbra.lines.group) for it in overrides_in(shot).values()] == [(3, 7)] * 2


def test_an_override_whose_settings_were_only_looked_at_overrides_nothing(shot):
    for group, block in overrides_in(shot).items():
        read_settings(group, block.penumbra)
        block.override_library.operations_update()  # as each undo step does
    bpy.ops.wm.save_mainfile()
    assert [each.rna_path for it in overrides_in(shot).values() for each in it.override_library.properties] == []


def test_an_override_keeps_its_settings_when_the_library_is_reloaded(shot):
    for block in overrides_in(shot).values():
        block.penumbra.lines.scale = 3
        block.override_library.operations_update()
    bpy.data.libraries[0].reload()
    overrides = [it for it in (*bpy.data.objects, *bpy.data.materials) if it.override_library]
    assert [it.penumbra.lines.scale for it in overrides] == [3, 3]


def test_saving_stamps_a_scene_with_default_settings_but_not_another_engines(scene, tmp_path):
    scene.render.engine, other = "PENUMBRA", bpy.data.scenes.new("Other")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    assert (scene.penumbra.format_version, other.penumbra.format_version) == (FORMAT_VERSION, 0)


def test_settings_of_a_later_version_render_with_a_notice_and_keep_their_stamp(scene):
    stage.plane(surface=stage.emission((0, 1, 0)))
    stage.top_camera(4)
    for block in owners(scene).values():
        block.penumbra.format_version = FORMAT_VERSION + 1
        block.penumbra.lines.scale = 2
    assert rendering.penumbra("DRAFT")[..., 1] == pytest.approx(1)
    assert sorted(each.split()[0] for each in rendering.warnings() if "later Penumbra" in each) == [
        "Material",
        "Object",
        "Scene",
    ]
    assert scene.penumbra.format_version == FORMAT_VERSION + 1


def test_every_number_and_colour_follows_its_keys(scene):
    stage.plane()
    expected = {}
    for frame in (1, 2):
        expected[frame] = all_settings(scene)
        for group, block in owners(scene).items():
            for path, setting in walk(group):
                assert setting.kind not in NUMERIC or block.keyframe_insert(f"penumbra.{path}", frame=frame), path
        change_everything(scene, NUMERIC)
    for frame in (1, 2, 1):
        scene.frame_set(frame)
        graph = bpy.context.evaluated_depsgraph_get()
        found = [read_settings(group, block.evaluated_get(graph).penumbra) for group, block in owners(scene).items()]
        assert found == expected[frame]


def test_keyed_and_driven_settings_reach_each_frame_of_an_animation(scene, tmp_path):
    """One thing changes at each frame, as any update of a data-block might hide a missed one."""
    first = stage.plane(1, stage.emission((0.5, 0.5, 0.5)), at=(-1, 0, 0))
    second = stage.plane(1, stage.emission((0.5, 0.5, 0.5)), at=(1, 0, 0))
    stage.top_camera(4)
    rendering.use_direct_only("DRAFT", lines__enabled=True, lines__scale=8, vignette__enabled=True)
    first.active_material.penumbra.lines.use_color = True
    keyed = [
        (scene, "vignette.radius", 0.3),
        (scene, "lines.silhouettes.color", (0, 0, 1)),
        (first.active_material, "lines.color", (1, 0, 0)),
        (second, "lines.scale", 2),  # none of its settings was set before
    ]
    for frame, (block, path, value) in enumerate(keyed, start=1):
        block.keyframe_insert(f"penumbra.{path}", frame=frame)
        put(block, path, value)
        block.keyframe_insert(f"penumbra.{path}", frame=frame + 1)
    first.driver_add("penumbra.lines.scale").driver.expression = "1 + (frame > 5)"
    rendering.render()
    scene.frame_end, scene.render.filepath = 6, str(tmp_path / "#")
    bpy.ops.render.render(animation=True)
    frames = [rendering.read(tmp_path / f"{frame}.exr") for frame in range(1, 7)]
    assert np.abs(np.diff(frames, axis=0)).max(axis=(1, 2, 3)).min() > 0.02

    for block, path, value in [*keyed, (first, "lines.scale", 2)]:
        block.animation_data_clear()
        put(block, path, value)
    scene.frame_set(6)
    assert np.array_equal(rendering.render(), frames[-1])
