"""The lens, the shutter and the film in the render engine, against Cycles and closed forms."""

import bpy
import numpy as np
import OpenImageIO as oiio
import pytest

from penumbra.addon import device
from support import rendering, stage, window
from support.post import encode

WIDTH, HEIGHT = 160, 96
ORANGE, BLUE, GREEN = (4, 1.5, 0.3), (0.3, 1, 4), (0.2, 1, 0.2)


def glowing_ball(at, radius, color=ORANGE):
    return stage.ball(at, radius, stage.emission(color), segments=24)


def keyed(owner, path, values, interpolation="LINEAR"):
    """`values` by frame."""
    bpy.context.preferences.edit.keyframe_new_interpolation_type = interpolation
    for frame, value in values.items():
        setattr(owner, path, value)
        owner.keyframe_insert(path, frame=frame)
    for curve in owner.id_data.animation_data.action.layers[0].strips[0].channelbags[0].fcurves:
        for point in curve.keyframe_points:
            point.interpolation = interpolation
    return owner


def deviation_along_x(image):
    weights = image[..., 0].sum(0)
    return float(np.sqrt(np.cov(np.arange(len(weights)), aweights=weights.clip(0), ddof=0)))


def layers(scene, folder):
    """Render, and return every channel by the last two words of its name."""
    scene.render.image_settings.media_type = "MULTI_LAYER_IMAGE"
    scene.render.image_settings.color_depth = "32"
    scene.render.filepath = str(folder / "layers.exr")
    bpy.ops.render.render(write_still=True)
    file, found, part = oiio.ImageInput.open(scene.render.filepath), {}, 0
    while file.seek_subimage(part, 0):
        found[file.spec().channelnames[0].split(".")[1]] = file.read_image("float")
        part += 1
    return found


def animation(scene, folder, first, last):
    scene.frame_start, scene.frame_end = first, last
    scene.render.image_settings.file_format, scene.render.image_settings.color_depth = "OPEN_EXR", "32"
    scene.render.filepath = str(folder / "#")
    bpy.ops.render.render(animation=True)
    return {frame: rendering.read(folder / f"{frame}.exr")[..., :3] for frame in range(first, last + 1)}


@pytest.fixture
def camera(scene):
    stage.resize(WIDTH, HEIGHT)
    return stage.camera((0, -4, 0), lens=50)


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
@pytest.mark.parametrize("depth", [2.0, 12.0])
def test_the_blur_has_the_thin_lens_diameter(camera, quality, depth):
    glowing_ball((0, depth - 4, 0), depth / 100)
    sharp = rendering.direct_only(quality)
    stage.assign(camera.data.dof, use_dof=True, aperture_fstop=0.2, focus_object=stage.add(None))
    blurred = rendering.direct_only(quality)
    diameter = 0.05 / 0.2 * abs(depth - 4) / depth * 0.05 / (4 - 0.05) / 0.036 * WIDTH
    assert 4 * np.sqrt(deviation_along_x(blurred) ** 2 - deviation_along_x(sharp) ** 2) == pytest.approx(
        diameter, rel=0.1
    )


@pytest.mark.parametrize(
    ("kind", "aperture"),
    [
        ("PERSP", {"aperture_fstop": 0.1}),
        ("PERSP", {"aperture_fstop": 0.07, "aperture_blades": 3, "aperture_rotation": 0.4, "aperture_ratio": 1.4}),
        ("ORTHO", {"aperture_fstop": 1.5}),
    ],
)
def test_depth_of_field_matches_cycles(camera, kind, aperture):
    stage.assign(camera.data, type=kind, ortho_scale=3, shift_x=0.05)
    stage.assign(camera.data.dof, use_dof=True, focus_distance=4, **aperture)
    stage.box((0, 0, 0), (0.5, 0.01, 0.5), stage.emission(GREEN))
    glowing_ball((-0.25, -1.8, 0.1), 0.12, BLUE)
    for x in (-1, 0.5, 1.3):
        glowing_ball((x, 5, 0.5 * x - 0.2), 0.1, (30, 12, 3))
    truth = rendering.cycles(512)
    final = rendering.penumbra()
    assert rendering.flip(final, truth) < 0.05
    assert rendering.relative_error(final, truth) < 0.12
    assert rendering.flip(rendering.penumbra("DRAFT", dof__max_size=0.3), truth) < 0.08
    assert rendering.relative_error(rendering.penumbra(dof__enabled=False), truth) > 0.5


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
@pytest.mark.parametrize("mover", ["object", "camera", "shape key"])
def test_a_streak_is_speed_times_shutter(scene, quality, mover):
    stage.resize(WIDTH, HEIGHT)
    camera, ball = stage.top_camera(WIDTH), glowing_ball((0, 0, 0), 4)
    if mover == "shape key":
        ball.shape_key_add()
        key = stage.assign(ball.shape_key_add(), slider_min=-1)
        for point in key.data:
            point.co.x += 50
        keyed(key, "value", {0: -1, 2: 1})
    else:
        obj = ball if mover == "object" else camera
        keyed(obj, "location", {0: (-50, 0, obj.location.z), 2: (50, 0, obj.location.z)})
    scene.frame_set(1)
    sharp = rendering.direct_only(quality)
    stage.assign(scene.render, use_motion_blur=True, motion_blur_shutter=0.6, motion_blur_position="START")
    blurred = rendering.direct_only(quality)
    assert np.sqrt(12 * (deviation_along_x(blurred) ** 2 - deviation_along_x(sharp) ** 2)) == pytest.approx(30, rel=0.1)
    assert np.average(np.arange(WIDTH), weights=blurred[..., 0].sum(0)) == pytest.approx(
        79.5 + (-15 if mover == "camera" else 15), abs=1
    )
    assert (scene.frame_current, scene.frame_subframe) == (1, 0)


def test_motion_blur_matches_cycles(scene, camera):
    keyed(glowing_ball((0, 0, 0), 0.15), "location", {0: (-2, 0, 0.2), 2: (1, 0, 0.9)})
    blade = stage.box((0.5, 1, -0.2), (1.2, 0.05, 0.12), stage.emission(BLUE))
    keyed(blade, "rotation_euler", {0: (0, -1.5, 0), 2: (0, 1.5, 0)}).cycles.motion_steps = 5
    stage.box((-0.5, -0.5, 0.3), (0.1, 0.1, 1), stage.emission(GREEN))
    scene.render.use_motion_blur = True
    points = scene.render.motion_blur_shutter_curve.curves[0].points
    points[0].location.y = 0.3
    scene.render.motion_blur_shutter_curve.update()
    truth, final = rendering.cycles(256), rendering.penumbra()
    assert rendering.flip(final, truth) < 0.05
    assert rendering.relative_error(final, truth) < 0.08
    assert rendering.flip(rendering.penumbra("DRAFT"), truth) < 0.08
    assert rendering.relative_error(rendering.penumbra(motion_blur__enabled=False), truth) > 0.5


def test_the_vector_pass_matches_cycles(scene, camera, tmp_path):
    keyed(camera, "rotation_euler", {0: (1.55, 0, 0.02), 2: (1.6, 0.03, -0.03)})
    keyed(
        stage.box((-0.8, 0, 0), (0.7, 0.7, 0.7)), "rotation_euler", {0: (0, 0, 0), 1: (0.2, 0.1, 0), 2: (0.2, 0.5, 0.3)}
    )
    ball = stage.ball((0.6, 0, 0), 0.5, segments=16)
    ball.data.shade_flat()
    ball.shape_key_add()
    key = ball.shape_key_add()
    for point in key.data:
        point.co.x += 2 * point.co.z**2
    keyed(key, "value", {0: 0, 1: 0.2, 2: 1})
    stage.assign(scene.view_layers[0], use_pass_vector=True, use_pass_z=True)
    rendering.use_cycles(1)
    scene.cycles.filter_width = 0.01
    truth = layers(scene, tmp_path)
    rendering.use_penumbra("DRAFT")
    ours = layers(scene, tmp_path)
    is_surface = (truth["Depth"][..., 0] < 100) & (ours["Depth"][..., 0] < 100)
    assert np.abs(truth["Vector"][is_surface]).mean() > 3
    assert np.percentile(np.abs(ours["Vector"] - truth["Vector"])[is_surface], 99) < 0.1


def test_data_passes_get_no_film_effects(scene, camera, tmp_path):
    keyed(glowing_ball((0, 0, 0), 0.5), "location", {0: (-1, 0, 0), 2: (1, 0, 0)})
    stage.assign(scene.view_layers[0], use_pass_z=True, use_pass_normal=True, use_pass_emit=True)
    rendering.use_penumbra("DRAFT")
    plain = layers(scene, tmp_path)
    scene.render.use_motion_blur = True
    blurred = layers(scene, tmp_path)
    rendering.use_penumbra("DRAFT", tone__curve="REINHARD", bloom__enabled=True, grain__enabled=True)
    developed = layers(scene, tmp_path)
    assert developed.pop("Combined").max() <= 1 < plain.pop("Combined").max()
    assert all(np.allclose(developed[name], plain[name], atol=1e-5) for name in ("Depth", "Normal"))
    # Light passes add up to the image, so they get the shutter's blur, as in Cycles.
    assert np.allclose(developed["Emission"], blurred["Emission"], atol=1e-5)
    assert not np.allclose(blurred["Emission"], plain["Emission"], atol=0.01)


def test_exposure_follows_its_time_constant(scene, camera, tmp_path):
    stage.resize(16, 16)
    keyed(stage.sky((1, 1, 1)).inputs["Strength"], "default_value", {2: 0.18, 3: 0.18 * 16}, "CONSTANT")
    rendering.use_penumbra("DRAFT", exposure__enabled=True, exposure__adaptation_time=4 / 24)
    stops = [np.log2(image.mean() / 0.18) for image in animation(scene, tmp_path, 2, 10).values()]
    assert stops == pytest.approx([0, *(4 * np.exp(-np.arange(1, 9) / 4))], abs=0.02)


def test_a_cut_starts_exposure_afresh(scene, camera):
    stage.resize(16, 16)
    stage.sky((0.01, 0.01, 0.01))
    stage.plane(50, stage.emission((5, 5, 5)), at=(0, 0, -20))
    scene.timeline_markers.new("Dark", frame=-100).camera = camera
    scene.timeline_markers.new("Bright", frame=5).camera = stage.camera((0, 0, 1))
    scene.frame_set(6)
    assert rendering.penumbra("DRAFT", exposure__enabled=True)[..., :3] == pytest.approx(0.18, rel=0.02)
    assert scene.camera != camera


def test_a_frame_alone_equals_that_frame_of_a_whole_run(scene, camera, tmp_path):
    keyed(glowing_ball((0, 0, 0), 0.1, (9, 9, 9)), "location", {1: (-1.2, 0, 0), 7: (1.2, 0, 0)})
    keyed(stage.sky((1, 1, 1)).inputs["Strength"], "default_value", {1: 0.3, 7: 0.05})
    scene.render.use_motion_blur = True
    memory = {
        "exposure__enabled": True,
        "exposure__adaptation_time": 0.06,
        "trails__enabled": True,
        "trails__duration": 0.25,
    }
    rendering.use_direct_only(sampling__render=2, grain__enabled=True, **memory)
    whole = animation(scene, tmp_path, 1, 6)[6]
    alone = animation(scene, tmp_path, 6, 6)[6]
    assert np.abs(encode(alone) - encode(whole)).max() < 0.1 / 255
    trail = alone[46:50, 60:112, 0].mean(0) - alone[:8].mean()
    assert (np.diff(trail[::4]) > 0).all()  # unbroken, and fading with age
    assert trail[-1] > 0.3

    stage.assign(scene.render, use_border=True, use_crop_to_border=True, border_min_x=0.25, border_max_y=0.75)
    assert np.abs(encode(animation(scene, tmp_path, 6, 6)[6]) - encode(alone[24:, 40:])).mean() < 0.2 / 255


def test_a_light_flares_only_while_the_camera_sees_it(camera):
    def flare():
        return rendering.direct_only("DRAFT", flare__enabled=True)[..., :3]

    lamp = stage.light("SPOT", 500, (0.9, 1, 0.45), toward=camera.location)
    seen = flare()
    row, column = np.unravel_index(seen[..., 0].argmax(), (HEIGHT, WIDTH))
    assert (column, row) == pytest.approx((79.5 + 40, 47.5 - 20), abs=1)
    wall = stage.box((0.72, 0, 0.36), (0.5, 0.1, 0.5), stage.diffuse((0, 0, 0)))
    assert flare().max() < 1e-4
    wall.hide_render = True
    lamp.rotation_euler = (0, 0, 0)
    assert flare().max() < 1e-4
    stage.light("SUN", 3, (0.9, 5, 0.45))
    assert np.unravel_index(flare()[..., 0].argmax(), (HEIGHT, WIDTH)) == pytest.approx((row, column), abs=1)


def test_the_chain_draws_nothing_by_default(camera):
    def draw_calls(**settings):
        before = device.counters["draw calls"]
        rendering.penumbra("DRAFT", **settings)
        return device.counters["draw calls"] - before

    glowing_ball((0, 0, 0), 0.5)
    draw_calls()
    assert (
        draw_calls()
        == draw_calls(dof__enabled=False, motion_blur__enabled=False)
        == draw_calls(grain__enabled=True) - 1
    )


@pytest.mark.program
def test_the_effects_are_live_in_the_viewport_and_match_f12(tmp_path):
    result = window.run_in_window(window.TESTS / "in_window/film.py", tmp_path)
    assert result["change"] > 0.03
    assert result["lut"] == "cube.001.cube"
    assert result["error"] < 0.01
    assert result["draws_for_a_slider"] < 10  # no new samples
    assert result["adapted"] == pytest.approx(1, abs=0.03)


def test_a_missing_lut_stops_the_render_by_name(camera):
    rendering.use_penumbra("DRAFT", grade__enabled=True, grade__lut_file="gone.cube")
    with pytest.raises(RuntimeError, match=r"gone\.cube: No such file"):
        bpy.ops.render.render()
