"""Registration, settings, and files that are not as they should be."""

import subprocess
import sys

import bpy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import penumbra
from penumbra.addon.render.core.sampling import stratified
from penumbra.addon.render.shadows.atlas import pack_atlas
from penumbra.addon.render.shadows.projections import Cascade, Projection, ShadowViews
from penumbra.addon.settings import Settings, overrides
from penumbra.addon.settings.declaration import Section, declarations, walk
from penumbra.addon.sync.settings import read_settings
from penumbra.addon.ui.properties import OWNERS
from support import command, rendering, stage


def shows(panel):
    return "PENUMBRA" in getattr(bpy.types, panel).COMPAT_ENGINES


def our_hooks():
    lists = [each for each in bpy.app.handlers if isinstance(each, list)]
    menus = [getattr(bpy.types, name) for name in dir(bpy.types) if "_MT_" in name or "_PT_" in name]
    lists += [getattr(getattr(menu, "draw", None), "_draw_funcs", ()) for menu in menus]
    return [hook for hooks in lists for hook in hooks if hook.__module__.startswith("penumbra")]


def test_enabling_and_disabling_leaves_nothing_behind(scene):
    assert our_hooks()
    for _ in range(20):
        penumbra.unregister()
        assert not our_hooks()
        assert not hasattr(scene, "penumbra")
        assert not shows("RENDER_PT_output")
        assert not [name for name in dir(bpy.types) if name.startswith("PENUMBRA_")]
        penumbra.register()
    for panel in ("RENDER_PT_output", "DATA_PT_lens", "EEVEE_MATERIAL_PT_surface", "EEVEE_WORLD_PT_surface"):
        assert shows(panel)


def test_registering_needs_no_gpu():
    """Nothing has started the GPU in a new process, so any call into it would raise."""
    script = f"import sys; sys.path.insert(0, {str(command.ROOT / 'tools')!r}); import checkout; checkout.load()"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_properties_start_at_their_declared_defaults(scene):
    read = read_settings(Settings, scene.penumbra)
    for path, declared in walk(Settings):
        value = read
        for name in path.split("."):
            value = getattr(value, name)
        assert declared.tooltip
        assert value == (pytest.approx(declared.default) if declared.kind in ("number", "color") else declared.default)


def test_every_control_has_a_tooltip_and_every_effect_a_checkbox():
    bare = [path for group in OWNERS.values() for path, setting in walk(group) if not setting.tooltip]
    bare += [it.name for group in OWNERS.values() for _, each in walk(group) for it in each.options if not it.tooltip]
    operators = [getattr(bpy.types, f"PENUMBRA_OT_{name}") for name in dir(bpy.ops.penumbra)]
    bare += [it.__name__ for it in operators if not (it.__doc__ or vars(it).keys() & {"description", "bl_description"})]
    assert bare == []
    panels = [name for name, declared in declarations(Settings).items() if isinstance(declared, Section)]
    without = [name for name in panels if not hasattr(getattr(bpy.types, f"PENUMBRA_PT_{name}"), "draw_header")]
    assert without == ["sampling", "lights", "transparency", "tone"]  # no picture can do without these


def test_settings_are_saved(scene, tmp_path):
    rendering.use_penumbra(shadows__filter="PCF", ao__distance=2.5)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    stage.clear()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    saved = bpy.context.scene.penumbra
    assert (bpy.context.scene.render.engine, saved.shadows.filter, saved.ao.distance) == ("PENUMBRA", "PCF", 2.5)


def test_overrides_take_what_people_type():
    assert overrides.parse(Settings, " shadows.filter = pcf") == ("shadows.filter", "PCF")
    assert overrides.parse(Settings, "ao.enabled=Off") == ("ao.enabled", False)


def test_an_unsupported_node_gives_one_warning_and_a_sensible_value(scene):
    surface = stage.assign(stage.diffuse((0.5, 0.5, 0.5)), name='Odd "one" */')
    stage.plane(surface=surface)
    stage.plane(surface=surface, at=(0, 0, -1))
    portal = stage.assign(stage.node(surface, "BsdfRayPortal", {"Color": (0.5, 0.5, 0.5)}), name="Way\nout")
    stage.connect(surface.node_tree.nodes["Material Output"], {"Surface": portal.outputs[0]})
    stage.sky((1, 1, 1))
    stage.top_camera(4)
    assert rendering.penumbra("DRAFT")[..., 0] == pytest.approx(0.5, abs=0.01)
    (warning,) = rendering.warnings()
    assert 'Odd "one" */' in warning
    assert "Way\nout" in warning


def test_a_material_without_an_output_is_black_and_named(scene):
    surface = stage.assign(stage.diffuse(), name="Unfinished")
    surface.node_tree.nodes.clear()
    stage.plane(2, surface)
    stage.sky((1, 1, 1))
    stage.top_camera(4)
    assert rendering.penumbra("DRAFT")[32, [2, 48], 0].tolist() == [1, 0]
    assert '"Unfinished" has no output' in rendering.warnings()[0]


def test_an_empty_scene_shows_its_world(scene):
    stage.sky((0.25, 0.5, 1))
    stage.light("SUN", 1, (0, 0, 1))
    stage.top_camera(4)
    assert (rendering.penumbra() == (0.25, 0.5, 1, 1)).all()


@pytest.mark.parametrize("count", [4, 16, 64])
def test_samples_are_stratified_along_both_axes(count):
    points = np.array([stratified(index, count) for index in range(count)])
    assert (np.sort(points, axis=0) == ((np.arange(count) + 0.5) / count)[:, None]).all()


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(Projection), min_size=1, max_size=128), st.integers(16, 8000), st.floats(0.125, 4))
def test_shadow_tiles_fit_their_atlas_and_never_overlap(kinds, image_size, resolution):
    views = [
        ShadowViews(kind, np.zeros(3), np.eye(3), 1, 2, cascades=(Cascade((0, 0, 0), 1, 1, 1),) * 5) for kind in kinds
    ]
    places, (width, height) = pack_atlas(views, image_size, resolution, 16384)
    assert max(width, height) <= 16384
    used = np.zeros((height // 32, width // 32), dtype=int)
    tiles = [
        np.array(place.region(tile)) // 32 for place, it in zip(places, views, strict=True) for tile in range(it.count)
    ]
    for x, y, side, _ in tiles:
        used[y : y + side, x : x + side] += 1
    assert used.max() == 1
    assert used.sum() == sum(side**2 for _, _, side, _ in tiles)
