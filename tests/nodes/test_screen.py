"""The Screen Space family, on both devices, against Cycles, the engine and closed forms."""

import math

import bpy
import numpy as np
import pytest

from penumbra.tools import compositing
from support import rendering, stage
from support.nodes import cycles_passes, grey, group, levels_apart, on_both, run

LENSES = {
    "shifted": {"lens": 35, "shift_x": 0.1, "shift_y": -0.05},
    "orthographic": {"type": "ORTHO", "ortho_scale": 7, "shift_x": 0.05},
}


def still_life(surface=None, **lens):
    stage.plane(12, surface)
    stage.ball((0.9, 0, 0.8), 0.8, surface)
    stage.box((-1.1, 0.2, 0.6), (1.2, 1.2, 1.2), surface, rotation_euler=(0, 0, 0.5))
    stage.box((0, 1.8, 1), (5, 0.2, 2), surface)
    return stage.camera((1.5, -6, 3.5), (0, 0, 0.6), **lens)


def is_solid(passes):
    return passes["Depth"] < 1e9


@pytest.mark.parametrize("lens", LENSES)
def test_position_and_normal_from_depth_equal_cycles_passes(scene, lens):
    stage.resize(64, 96)
    still_life(**LENSES[lens])
    passes = cycles_passes("Position")
    for found in on_both("Position from Depth", passes):
        assert np.array_equal(found["Mask"], is_solid(passes))
        assert np.abs(found["Position"] - passes["Position"]).max() < 0.01
    for found in on_both("Normal from Depth", passes):
        cosine = (found["Normal"] * passes["Normal"]).sum(-1)[is_solid(passes)]
        assert np.percentile(cosine, 10) > math.cos(math.radians(2))


def position_error_tree(scene):
    """Composites the error of Position from Depth in red, and Depth of Field's radius in green."""
    rendering.use_cycles(1)
    scene.cycles.filter_width, scene.view_layers[0].use_pass_position, scene.view_layers[0].use_pass_z = (
        0.01,
        True,
        True,
    )
    tree, scene.render.compositor_device = compositing.new_tree(), "CPU"
    layers = tree.nodes.new("CompositorNodeRLayers").outputs
    found = compositing.add_node(tree, group("Position from Depth"), {"Depth": layers["Depth"]}).outputs[0]
    error = compositing.add_node(tree, "ShaderNodeVectorMath", {0: found, 1: layers["Position"]})
    error.operation = "DISTANCE"
    radius = compositing.add_node(tree, group("Depth of Field"), {"Depth": layers["Depth"]}).outputs["Radius"]
    both = compositing.add_node(tree, "ShaderNodeCombineXYZ", {0: error.outputs["Value"], 1: radius})
    tree.links.new(both.outputs[0], tree.nodes["Group Output"].inputs[0])


def test_nodes_follow_a_camera_switch_by_marker(scene, tmp_path):
    cameras = still_life(lens=20), stage.camera((-4, -4, 1), (0, 0, 1), lens=25)
    for frame, camera in enumerate(cameras, 1):
        scene.timeline_markers.new("cut", frame=frame).camera = camera
        camera.data.dof.aperture_fstop = frame
    position_error_tree(scene)
    stage.assign(scene.render.image_settings, file_format="OPEN_EXR", color_depth="32")
    scene.frame_end, scene.render.filepath = 2, str(tmp_path / "#")
    bpy.ops.render.render(animation=True)
    for frame, camera in enumerate(cameras, 1):
        found, lens = rendering.read(tmp_path / f"{frame}.exr"), camera.data.lens
        assert found[..., 0].max() < 0.01
        assert found[0, 0, 1] == pytest.approx(lens / 1000 / (2 * frame) / 10 * lens / 36 * 96, rel=0.01)


@pytest.mark.parametrize("crop", [False, True])
def test_nodes_know_where_a_render_border_is(scene, crop):
    still_life(shift_x=0.1)
    position_error_tree(scene)
    stage.assign(scene.render, use_border=True, use_crop_to_border=crop, border_min_x=0.3, border_max_y=0.7)
    assert 0 < rendering.render()[..., 0].max() < 0.01


def test_ambient_occlusion_follows_cycles_and_the_engine(scene):
    stage.resize(128, 88)
    still_life()
    scene.world.light_settings.distance = 1
    passes = cycles_passes("Ambient Occlusion", samples=64)
    truth, solid = passes["Ambient Occlusion"][..., 0], is_solid(passes)
    rendering.use_direct_only("DRAFT")
    engines = compositing.render_passes("Ambient Occlusion")["Ambient Occlusion"] * solid[..., None]
    for found in on_both("Ambient Occlusion", passes | {"Image": grey(0.5, (128, 88))}):
        assert np.corrcoef(found["AO"][solid], truth[solid])[0, 1] > 0.9
        assert np.abs(found["AO"] - truth)[solid].mean() < 0.05
        assert np.allclose(found["Image"][..., 0], 0.5 * found["AO"], atol=1e-4)
        assert rendering.flip(np.dstack([found["AO"] * solid] * 3), engines) < 0.05


def test_ambient_occlusion_at_half_size_looks_the_same(scene):
    stage.resize(541, 545)
    still_life()
    passes = cycles_passes()
    half, full = (run("Ambient Occlusion", passes, Quality=quality)["AO"] for quality in ("Low", "High"))
    assert 0 < np.abs(half - full).mean() < 0.01


def mirror_scene(floor):
    stage.plane(20, floor)
    stage.box((-0.8, 0, 0.5), surface=stage.emission((1, 0.2, 0.1)))
    stage.box((0.9, 0.5, 0.75), (1, 1, 1.5), stage.emission((0.1, 0.5, 1)))
    stage.camera((0, -7, 1.5), (0, 0, 0.1))


def test_reflections_show_what_a_mirror_does_in_cycles_and_the_engine(scene):
    stage.resize(128, 88)
    mirror_scene(stage.shader("BsdfAnisotropic", {"Color": (1, 1, 1), "Roughness": 0}))
    mirrored = cycles_passes(bounces=1)["Image"]
    passes = cycles_passes()
    rendering.use_direct_only("DRAFT", reflections__enabled=True)
    engines = compositing.render_passes()["Image"]
    is_floor = passes["Normal"][..., 2] > 0.9
    passes["Image"] = mirrored * ~is_floor[..., None]
    assert rendering.flip(passes["Image"], mirrored) > 0.05
    for found in on_both("Screen Space Reflections", passes, Reflectivity=1, Roughness=0, Mask=is_floor * 1.0):
        assert rendering.flip(found["Image"], mirrored) < 0.025
        assert rendering.flip(found["Image"], engines) < 0.05


def test_denoise_removes_noise_and_keeps_edges_and_texture(scene):
    stage.resize(128, 88)
    still_life()
    passes = cycles_passes()
    albedo = grey(0.3, (128, 88))
    albedo[::2] = 0.8
    clean = albedo * (0.6 + 0.4 * passes["Normal"])
    noisy = clean * np.random.default_rng(1).uniform(0.7, 1.3, clean.shape)
    solid = is_solid(passes)
    for found in on_both("Bilateral Denoise", passes | {"Image": noisy, "Diffuse Color": albedo}, Radius=100):
        assert np.abs(found["Image"][..., :3] - clean)[solid].mean() < 0.3 * np.abs(noisy - clean)[solid].mean()


def test_curvature_of_a_ball_is_one_over_its_radius(scene):
    stage.ball((0, 0, 0.3), 0.5)
    stage.plane(20)
    stage.camera((0, -2.5, 1.6), (0, 0, 0.3))
    passes = cycles_passes()
    for found in on_both("Curvature", passes):
        assert found["Curvature"][22:36, 40:56] == pytest.approx(2, rel=0.05)
        assert np.abs(found["Curvature"][-4:]).max() < 1e-3
        assert found["Valleys"][45:60, 48].max() > 0.5  # where the ball meets the floor


@pytest.mark.parametrize("kind", ["Point", "Spot", "Sun"])
def test_relight_adds_what_cycles_lamp_gives(scene, kind):
    stage.ball(surface=stage.diffuse((0.8, 0.5, 0.3)))
    stage.camera((0, -5, 1))
    power = 3 if kind == "Sun" else 400
    lamp = stage.light(kind.upper(), power, (-2, -3, 3), **({"angle": 0} if kind == "Sun" else {}))
    if kind == "Spot":
        lamp.data.spot_size, lamp.data.spot_blend = 0.35, 0.5
    passes = cycles_passes("Diffuse Color", samples=4)
    values = {"Type": kind, "Color": (1, 1, 1), "Object": lamp, "Power": power, "Strength": power}
    cone = {"Spot_Size": 0.35, "Spot_Blend": 0.5, "Shading_Model": "Lambert"}
    for found in on_both("Relight", passes, **values, **cone):
        assert rendering.relative_error(found["Light"], passes["Image"]) < 0.02


@pytest.mark.parametrize("model", ["GGX", "Phong", "Blinn-Phong"])
def test_relights_highlights_equal_the_engines(scene, model):
    surface = stage.shader("BsdfAnisotropic", {"Color": (1, 1, 1), "Roughness": 0.35}, distribution="GGX")
    surface.penumbra.shading_model = model.upper().replace("-", "_")
    stage.plane(surface=surface)  # flat: on a curved surface the engine widens highlights against aliasing
    stage.camera((2, 3, 3), lens=25)
    stage.light("POINT", 30, (-2, -3, 3))
    rendering.use_direct_only("DRAFT", shadows__enabled=False, ao__enabled=False, sampling__smooth_draft=False)
    passes = compositing.render_passes("Depth", "Normal")
    surface_values = {"Diffuse_Color": (0, 0, 0), "Specular_Color": (1, 1, 1), "Roughness": 0.35}
    light = {"Color": (1, 1, 1), "Power": 30, "Location": (-2, -3, 3)}
    for found in on_both("Relight", passes, Shading_Model=model, **surface_values, **light):
        assert levels_apart(found["Light"], passes["Image"]) < 2


def test_sh_ambient_lights_as_cycles_world_does(scene):
    v, u = np.mgrid[:128, :256] / (((128,),), ((256,),))
    sky = np.dstack([v, 1 + np.sin(u * math.tau) * np.sin(v * math.pi), 1 + np.cos(u * math.tau) * np.sin(v * math.pi)])
    stage.environment(stage.image(sky))
    stage.ball(surface=stage.diffuse((0.8, 0.8, 0.8)))
    stage.camera((3, -4, 1))
    passes = cycles_passes("Diffuse Color", samples=64)
    rendering.use_direct_only("DRAFT", ao__enabled=False, sampling__smooth_draft=False)
    engines = compositing.render_passes()["Image"]
    white = {"Sky_Color": (1, 1, 1), "Ground_Color": (1, 1, 1), "Strength": 1}
    for found in on_both("SH Ambient", passes, Map=sky[::-1], **white):
        assert rendering.relative_error(found["Light"], passes["Image"] * is_solid(passes)[..., None]) < 0.02
        assert levels_apart(found["Light"][20:44, 36:60], engines[20:44, 36:60]) < 2
    plain = run("SH Ambient", passes, Sky_Color=(1, 1, 1), Ground_Color=(0, 0, 0), Strength=1)["Light"][..., 0]
    assert np.abs(plain - 0.4 * (1 + passes["Normal"][..., 2]))[24:40, 40:56].max() < 0.005


@pytest.mark.parametrize("falloff", [0, 0.7])
def test_fog_equals_the_integral_along_each_ray(scene, falloff):
    stage.plane(200)
    eye = np.array(stage.camera((0, -6, 3), lens=60).location)
    passes = cycles_passes("Position")
    ray = passes["Position"] - eye
    distance = np.linalg.norm(ray, axis=-1, keepdims=True)
    along = (2 + (distance - 2) * (np.arange(200) + 0.5) / 200) / distance
    density = 0.2 * np.exp(-falloff * (eye[2] + along * ray[..., 2:] - 0.5))
    clear = np.exp(-density.mean(-1, keepdims=True) * (distance - 2))
    values = {"Color": (0.2, 0.4, 0.6), "Density": 0.2, "Start": 2, "Base_Height": 0.5, "Falloff": falloff}
    for found in on_both("Fog", passes | {"Image": grey(1)}, **values):
        assert np.abs(found["Image"][..., :3] - (clear + (1 - clear) * (0.2, 0.4, 0.6))).max() < 1 / 255


def test_light_shafts_spread_from_the_source_and_are_blocked(scene):
    y, x = np.mgrid[:96, :96] - 47.5
    picture = grey(0, (96, 96)) + 4 * (np.hypot(x, y) < 24)[..., None]
    depth = np.where(x < 0, 5.0, 1e10)  # the left half of the sun is behind something
    steps = np.linspace(0, -math.log(1 - 0.99 * 0.85), 1000)
    nearer = 40 * np.exp(-steps)
    weights = np.exp(-3 * steps / steps[-1])
    expected = 1.5 * 3.9 * ((nearer < 24) * np.exp(-((nearer / 96 / 0.2) ** 2)) * weights).sum() / weights.sum()
    values = {"Source": "Position", "Position": (0.5, 0.5), "Match_Picture": False}
    for found in on_both("Light Shafts", {"Image": picture, "Depth": depth}, **values):
        assert found["Shafts"][48, 88, 0] == pytest.approx(expected, rel=0.1)
        assert found["Shafts"][48, 8, 0] < 0.02 * expected


def test_light_shafts_find_a_sun_and_the_brightest_spot(scene):
    stage.camera((0, -10, 0), lens=36)
    sun = stage.light("SUN", 1, (2.5, 10, 1.25))  # at 1/4 of the frame's width to the right, and 1/8 of it up
    y, x = np.mgrid[:64, :96] + 0.5
    passes = {"Image": grey(0) + 5 * (np.hypot(x - 72, y - 20) < 6)[..., None], "Depth": np.full((64, 96), 1e10)}
    placed = run("Light Shafts", passes, Source="Position", Position=(0.75, 44 / 64))["Shafts"]
    sun.location = (2.5, 0, 1.25)
    for source in ("Brightest", "Sun", "Lamp"):
        assert rendering.relative_error(run("Light Shafts", passes, Source=source, Object=sun)["Shafts"], placed) < 0.02
