"""An effect whose shader the driver refuses is left out and named, and the rest renders."""

import sys

import bpy
import numpy as np
import pytest

from penumbra.addon.device import includes
from penumbra.addon.render.core.frame import Problems
from penumbra.addon.render.optional_effects import EFFECTS
from penumbra.addon.render.renderer import Picture, Renderer
from penumbra.addon.settings import Settings
from penumbra.addon.settings.declaration import walk
from penumbra.addon.sync.camera import render_camera
from penumbra.addon.sync.scene import SceneSync
from penumbra.addon.sync.settings import read_settings
from support import rendering, tour

programs = sys.modules["penumbra.addon.device.program"]


@pytest.fixture
def refuse(monkeypatch):
    """Makes the driver refuse every shader that has one of these files in it."""

    def break_files(*names):
        read = includes._read
        monkeypatch.setattr(includes, "_read", lambda name: read(name) + "\nrefused!\n" * (name in names))
        sound = {
            key: each
            for key, each in programs._programs.items()
            if not includes.files_of(key[0].compute or key[0].fragment, dict(key[0].generated)) & set(names)
        }
        monkeypatch.setattr(programs, "_programs", sound)

    return break_files


def still_life(values):
    scene = tour.still_life()
    tour.change({"quality": "DRAFT", "gi.method": "NONE", "reflections.enabled": False} | values)
    return scene


def develop(renderer):
    scene, depsgraph = bpy.context.scene, bpy.context.evaluated_depsgraph_get()
    shot = (
        SceneSync().update(depsgraph),
        render_camera(depsgraph, scene.camera),
        read_settings(Settings, scene.penumbra),
    )
    picture = Picture(tour.SIZE, 1)
    renderer.add_sample(picture, *shot)
    renderer.develop(picture, *shot, None, 1, "Linear Rec.709")
    return picture.image.read()


@pytest.mark.parametrize(
    ("file", "on", "off", "label"),
    [
        ("probes/capture.frag.glsl", {"gi.method": "PROBES"}, "gi.enabled", "Indirect Light"),
        ("ssr/trace.frag.glsl", {"reflections.enabled": True}, "reflections.enabled", "Reflections"),
        ("ao/denoise.frag.glsl", {}, "ao.enabled", "Ambient Occlusion"),
        ("dof/fill.frag.glsl", {}, "dof.enabled", "Depth of Field"),
        ("media/height_fog.frag.glsl", {"volumes.height_fog.enabled": True}, "volumes.enabled", "Volumes"),
        ("voxels/capture.frag.glsl", {"gi.method": "AUTO"}, "gi.enabled", "Indirect Light"),  # and no material
        ("vignette/vignette.glsl", {"vignette.enabled": True, "grain.enabled": True}, "vignette.enabled", "Vignette"),
    ],
)
def test_the_picture_is_that_without_the_effect(gpu_context, refuse, file, on, off, label):
    still_life(on | {off: False})
    expected = develop(Renderer())
    refuse(file)
    still_life(on)
    renderer = Renderer(replays=True)
    for _ in range(2):
        renderer.problems = Problems()
        assert np.array_equal(develop(renderer), expected)
        (message,) = renderer.problems.errors
        assert message.startswith(f"{label} is left out. The shader ")


def test_an_effect_comes_back_with_settings_that_work(gpu_context, refuse):
    refuse("lpv/propagate.frag.glsl")
    scene, renderer = still_life({"gi.method": "LPV"}), Renderer()
    without = develop(renderer)
    scene.penumbra.gi.method, renderer.problems = "AUTO", Problems()
    assert not np.array_equal(develop(renderer), without)
    assert not renderer.problems.errors


def test_a_headless_render_names_every_effect_and_ends_in_an_error(refuse):
    refuse("exposure/count.frag.glsl", "ao/gather.frag.glsl", "bloom/merge.frag.glsl")
    still_life({"exposure.enabled": True, "bloom.enabled": True})
    with pytest.raises(RuntimeError, match="is left out"):
        rendering.render()
    left_out = {each.partition(" is left out")[0] for each in rendering.warnings()}
    assert left_out == {"Exposure", "Ambient Occlusion", "Bloom"}


def test_a_shader_that_no_picture_can_do_without_is_an_error_that_blames_no_effect(refuse):
    refuse("lighting/deferred.frag.glsl")
    still_life({})
    with pytest.raises(RuntimeError, match=r"The shader lighting/deferred\S+ did not compile") as error:
        rendering.render()
    assert "left out" not in str(error.value)


def test_every_section_with_a_switch_is_optional_and_names_real_files():
    switched = {path.split(".")[0] for path, _ in walk(Settings) if path.count(".") == 1 and path.endswith(".enabled")}
    without_shaders = {"eevee_toon", "svg"}
    assert switched - without_shaders <= {each.section for each in EFFECTS}
    files = [path.relative_to(includes.GLSL_ROOT).as_posix() for path in includes.GLSL_ROOT.rglob("*.glsl")]
    for effect in EFFECTS:
        assert effect.label
        assert all(any(file.startswith(start) for file in files) for start in effect.files), effect
