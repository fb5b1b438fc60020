"""Nodes at their defaults on what artists feed them: an anti-aliased, noisy Cycles render."""

import math

import bpy
import numpy as np
import pytest

from penumbra.nodes import store, wiring
from penumbra.tools import compositing
from support import kept, rendering, stage
from support.nodes import grey, on_both, run


def cycles(samples=16, bounces=2):
    rendering.use_cycles(samples, bounces)
    scene = bpy.context.scene
    scene.cycles.filter_width, scene.render.compositor_device = 1.5, "CPU"


def through(name, output="Image", **values):
    """The picture before, and the node's output, with the passes that adding the node links."""
    tree = compositing.new_tree()
    bpy.ops.penumbra.add_node(name=name)
    node = tree.nodes.active
    for key, value in values.items():
        node.inputs[key.replace("_", " ")].default_value = value
    before = compositing.render_sockets([tree.nodes["Render Layers"].outputs["Image"]])["Image"]
    return before[..., :3], compositing.render_sockets([node.outputs[output]])[output]


def test_cel_bands_stay_flat_under_noisy_light_and_metal_has_no_dark_fringe(scene):
    stage.resize(96, 96)
    stage.plane(20, stage.diffuse((0.8, 0.8, 0.8)))
    stage.ball((0, 0, 2), 0.5, surface=stage.shader("BsdfAnisotropic", {"Color": (1, 1, 1), "Roughness": 0}))
    stage.top_camera(3)
    stage.sky((1, 1, 1))
    cycles(4)
    _, after = through("Cel Shade", Full_Light=1)
    assert after[..., :3].mean(axis=-1).min() > 0.55  # the floor is 0.8, and the mirror shows it or the sky

    stage.ball((3, 0, 2), 2, surface=stage.diffuse((0, 0, 0)))  # hides a part of the sky: the light gets noisy
    cycles(16)
    cuts = {}
    for denoise in (False, True):
        _, level = through("Cel Shade", "Cel", Denoise=denoise, Full_Light=1.2)
        cuts[denoise] = np.abs(np.diff(level[:24], axis=1)).sum(axis=1).mean()
    assert cuts[True] < 1.1 and cuts[False] > 2  # a row crosses the three bands once, which adds up to 1


@pytest.mark.parametrize("pixels", [1, 4])
def test_a_shallow_crease_is_one_straight_unbroken_line(scene, pixels):
    stage.resize(108, 108)
    roof = stage.plane(8)
    tilt, turn = math.radians(21), math.radians(4)  # the fold, 42 degrees, is not far above the threshold
    roof.data.clear_geometry()
    points = [(x, y, -abs(y) * math.tan(tilt)) for y in (-4, 0, 4) for x in (-4, 4)]
    roof.data.from_pydata(points, [], [(0, 1, 3, 2), (2, 3, 5, 4)])
    roof.rotation_euler.z = turn
    stage.top_camera(2)
    cycles()
    _, lines = through("Outline", "Lines", Crease_Width=pixels * 10, Width=pixels * 10)
    lines, columns = lines[:, 8:-8], np.arange(8, 100)
    assert np.abs(lines.sum(axis=0) / pixels - 1).max() < 0.15
    centres = (lines * np.arange(108)[:, None]).sum(axis=0) / lines.sum(axis=0)
    assert np.abs(centres - (53.5 - (columns - 53.5) * math.tan(turn))).max() < 0.2  # stair steps are 0.5 off


def floor_reflection(roughness):
    stage.clear()
    stage.resize(64, 48)
    stage.plane(20, stage.principled((0.5, 0.5, 0.5), roughness))
    stage.ball((0, 0, 1), surface=stage.shader("Emission", {"Color": (1, 1, 1), "Strength": 1}))
    stage.camera((0, -7, 2), (0, 0, 0))
    cycles(4, 0)
    return through("Screen Space Reflections", "Reflection")[1][28:34, 30:34, :3].mean()


def test_reflections_follow_the_surfaces_own_gloss(scene):
    assert floor_reflection(0.9) == 0
    assert 0.1 < floor_reflection(0.05) < 0.25  # Fresnel's equations give 0.13 at 66 degrees and 0.21 at 72


def test_a_lut_leaves_a_lamp_as_bright_as_it_was(scene):
    tree = compositing.new_tree()
    node = wiring.add_node(tree, "Apply LUT")
    wiring.load_lut(node, kept.FOLDER / "warm.cube")
    tree.links.new(compositing.image_socket(tree, grey(30)), node.inputs["Image"])
    assert compositing.render_sockets(node.outputs)["Image"][..., :3].min() > 25


@pytest.mark.parametrize("name", ["Hatching", "Stipple", "Halftone"])
def test_a_drawing_does_not_depend_on_the_exposure(scene, name):
    ramp = np.linspace(0, 1, 96)[None, :, None] * grey(1)
    dark, bright = (run(name, ramp * gain)["Ink"] for gain in (0.02, 20))
    assert np.abs(dark - bright).mean() < 0.01 and dark[:, -8:].max() < 0.01 < 0.3 < dark[:, :16].mean()


def room(size, brightness):
    """A wall with two equal windows, at the left and the right."""
    y, x = np.mgrid[:64, :96]
    is_window = (np.abs(np.abs(x - 47.5) - 32) < 6) & (np.abs(y - 31.5) < 6)
    return {"Image": grey(brightness) * (1 + 4 * is_window[..., None]), "Depth": np.where(is_window, 1e10, size)}


@pytest.mark.parametrize(("size", "brightness"), [(0.3, 5), (40, 0.03)])
def test_fog_suits_a_scene_of_any_size_and_brightness(scene, size, brightness):
    stage.camera((0, -1, 0), lens=100)
    for found in on_both("Fog", room(size, brightness), Amount=0.3, Falloff=0):
        assert found["Fog"][32, 48] == pytest.approx(0.3, abs=0.01)
        assert 1.1 < found["Image"][32, 48, 1] / brightness < 1.5


def test_shafts_come_from_one_of_two_windows_and_suit_the_picture(scene):
    dim, bright = (run("Light Shafts", room(5.0, each), Threshold=0)["Shafts"][..., 0] / each for each in (0.05, 20))
    assert np.abs(dim - bright).max() < 0.01
    assert 0.3 < dim[32, 68] < 3 and dim[32, 28] < 0.1 * dim[32, 68]
    glazed = room(5.0, 20)
    glazed |= {"Transmission Color": grey(1) * (glazed["Depth"] > 5)[..., None], "Depth": np.full((64, 96), 5.0)}
    assert np.abs(run("Light Shafts", glazed, Threshold=0)["Shafts"][..., 0] / 20 - bright).max() < 0.01


def test_a_rim_suits_the_pictures_brightness(scene):
    stage.ball()
    stage.camera((0, -5, 0))
    cycles(4)
    passes = compositing.render_passes("Depth", "Normal")
    for level, least, most in ((0.02, 0.08, 0.2), (0.3, 0.6, 1)):
        picture = np.full_like(passes["Normal"], level)
        assert least < run("Rim Light", passes | {"Image": picture})["Image"][..., 0].max() < most


def test_denoising_leaves_no_blotches_and_keeps_the_light_a_shadow_and_a_lamp(scene):
    stage.camera((0, -5, 0))
    clean, lamp = grey(1, (360, 360)), grey(0, (360, 360))
    clean[:, 240:], lamp[100:104, 100:104] = 0.05, 50
    noisy = clean * np.random.default_rng(0).exponential(1, (360, 360, 1)) + lamp  # as noisy as it is bright
    passes = {"Image": noisy, "Emission": lamp, "Depth": np.full((360, 360), 5.0), "Normal": clean * 0 + (0, -1, 0)}
    found = (run("Bilateral Denoise", passes)["Image"][..., :3] - lamp)[..., 0]
    assert found[:, :220].mean() == pytest.approx(1, rel=0.02) and found[:, :220].std() < 0.06
    assert found[:, 246:250].mean() == pytest.approx(0.05, rel=0.2)
    assert found[92:112, 92:112].max() < 1.2


def test_released_groups_upgrade_with_their_values_and_gain_the_new_passes():
    bpy.ops.wm.open_mainfile(filepath=str(kept.FOLDER / "format-1.blend"))
    scene = bpy.context.window.scene = bpy.data.scenes["Nodes"]
    nodes = {wiring.library_name(it): it for it in wiring.trees_of(scene)[0].nodes if wiring.library_name(it)}

    def state():
        return {
            (name, it.name): it.links[0].from_socket.name if it.is_linked else str(np.array(it.default_value))
            for name, node in nodes.items()
            for it in node.inputs
        }

    before = state()
    assert all(store.is_outdated(it.node_tree) for it in nodes.values())
    bpy.ops.penumbra.upgrade_nodes()
    assert not any(store.is_outdated(it.node_tree) for it in nodes.values())
    assert before.items() <= state().items()
    assert nodes["Screen Space Reflections"].inputs["Glossy Color"].is_linked
    assert not nodes["Rim Light"].inputs["Match Picture"].default_value
    assert all(np.isfinite(picture).all() for picture in kept.pictures("Nodes").values())
