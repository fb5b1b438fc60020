"""What is kept between frames, what the artist can steer, and the render passes."""

import bpy
import numpy as np
import pytest
from mathutils import Vector

from penumbra.addon.device import counters
from penumbra.addon.render.core.view import View
from penumbra.addon.render.gi.probes import probes
from penumbra.addon.render.inspection.gi import inspect_indirect
from penumbra.addon.render.renderer import Renderer
from penumbra.addon.settings import Settings
from penumbra.addon.sync.camera import render_camera
from penumbra.addon.sync.scene import SceneSync
from penumbra.addon.sync.settings import read_settings
from support import rendering, rooms, stage


def current_frame():
    scene, depsgraph = bpy.context.scene, bpy.context.evaluated_depsgraph_get()
    camera, settings = render_camera(depsgraph, scene.camera), read_settings(Settings, scene.penumbra)
    return Renderer().frame(SceneSync().update(depsgraph), camera, settings, View(camera, (96, 64)))


def animation(folder, owner, path, values):
    """The frames, and the work that they took."""
    scene = bpy.context.scene
    for frame, value in enumerate(values, 1):
        setattr(owner, path, value)
        owner.keyframe_insert(path, frame=frame)
    scene.frame_end, scene.render.filepath = len(values), str(folder / "#")
    scene.render.image_settings.file_format, scene.render.image_settings.color_depth = "OPEN_EXR", "32"
    before = counters.copy()
    bpy.ops.render.render(animation=True)
    return [rendering.read(folder / f"{frame + 1}.exr") for frame in range(len(values))], counters - before


@pytest.mark.parametrize("method", ["AUTO", "PROBES"])
def test_a_moving_lamp_relights_without_another_capture(scene, tmp_path, method):
    rooms.coloured_room()
    rendering.use_penumbra(gi__method=method, gi__resolution=32, sampling__render=2, rays__enabled=False)
    frames, work = animation(tmp_path, bpy.data.objects["Bulb"], "location", [(x, 0, 1.6) for x in (-1.5, 0, 1.5)])
    assert (work["voxel captures"], work["transfer captures"], work["relights"]) == (1, 1, 3)
    redness = [frame[..., 0].mean() / frame[..., 1].mean() for frame in frames]
    assert redness[0] > 1.2 > 1 / 1.2 > redness[2]


def test_a_moving_camera_does_not_relight(scene, tmp_path):
    stage.plane(10)
    stage.box((0, 0, 0.5))
    stage.light("SUN", 3, (1, -1, 3))
    rendering.use_penumbra("DRAFT", gi__resolution=32)
    _, work = animation(tmp_path, stage.camera((0, -4, 2)), "location", [(0, -4, 2), (1, -6, 2)])
    assert work["relights"] == 1


def test_a_changing_sky_relights_without_another_capture(scene, tmp_path):
    bpy.data.objects.remove(rooms.room()["y", -1])
    stage.camera((0, -1.9, 1.25), (0, 2, 1.25))
    rendering.use_penumbra("DRAFT", gi__method="PROBES", gi__resolution=32)
    (dim, bright), work = animation(tmp_path, stage.sky((1, 1, 1)).inputs["Strength"], "default_value", [1, 3])
    assert work["probe captures"] == 1
    assert bright[..., :3] == pytest.approx(3 * dim[..., :3], rel=0.02)


def test_a_frame_does_not_depend_on_the_frames_before_it(scene, tmp_path):
    rooms.coloured_room()
    box = stage.box((0, 1, 0.5))
    rendering.use_penumbra("DRAFT", gi__resolution=32)
    frames, work = animation(tmp_path, box, "location", [(-1, 1, 0.5), (1, 1, 0.5)])
    scene.frame_set(2)
    assert work["voxel captures"] == 2
    assert np.array_equal(rendering.render(), frames[1])


def test_a_walking_camera_captures_only_the_level_that_follows_it(scene, gpu_context, tmp_path):
    stage.plane(120)
    stage.box((50, -20, 0.5))
    stage.box((0, 3, 0.5))
    stage.sky((1, 1, 1))
    camera = stage.camera((0, -2, 1.6), (0, 3, 0))
    rendering.use_penumbra("DRAFT", gi__resolution=32)
    _, work = animation(tmp_path, camera, "location", [(x, -2, 1.6) for x in (0.9, 1.1, 1.3)])
    assert work["voxel captures"] == len(probes(current_frame()).voxels.levels) + 1


def test_a_light_probe_volume_places_the_probes_within_it(scene, gpu_context):
    rooms.coloured_room()
    automatic = rooms.indirect("PROBES", gi__resolution=32)
    volume = stage.assign(bpy.data.lightprobes.new("Volume", "VOLUME"), resolution_x=2, resolution_y=5, resolution_z=3)
    stage.add(volume, (0, 0, 1.25), scale=(2, 2, 1.2))
    grid = probes(current_frame()).grids[0]
    assert grid.size == (2, 5, 3)
    assert grid.low == pytest.approx((-1, -1.6, 0.45))
    assert 0.02 < rendering.relative_error(rooms.indirect("PROBES"), automatic) < 0.3


def test_probes_leave_solids_or_are_dropped(scene, gpu_context):
    rooms.coloured_room()
    centres = np.random.default_rng(1).uniform(-0.2, 0.2, (25, 3)) + [
        (x * 0.7, y * 0.7, 1) for x in range(-2, 3) for y in range(-2, 3)
    ]
    for centre in centres:
        stage.box(centre, (0.28, 0.28, 0.28))
    rendering.use_penumbra(gi__method="PROBES")
    frame = current_frame()
    placed = probes(frame)
    frame.graph.execute()
    (grid,), places = placed.grids, placed.places.read().reshape(-1, 4)[: placed.count]
    homes = grid.low + np.indices(grid.size[::-1]).reshape(3, -1).T[:, ::-1] @ grid.steps

    def is_inside(points):
        return (np.abs(points[:, None] - centres) < 0.135).all(axis=2).any(axis=1)

    is_still_inside = is_inside(homes + places[:, :3] * grid.steps[0, 0])
    assert 0 < is_still_inside.sum() < is_inside(homes).sum()
    assert places[is_still_inside, 3].mean() < 0.1


@pytest.mark.parametrize("scale", [0.02, 30])
def test_the_size_of_a_scene_does_not_matter(scene, scale):
    rooms.coloured_room()
    expected = rooms.indirect(gi__resolution=32)
    for obj in (obj for obj in scene.objects if not obj.parent):
        obj.location, obj.scale = obj.location * scale + Vector((300 * scale, 0, 0)), obj.scale * scale
    stage.assign(scene.camera.data, clip_start=0.1 * scale, clip_end=100 * scale)
    stage.assign(bpy.data.objects["Bulb"], scale=(1, 1, 1))
    stage.assign(bpy.data.objects["Bulb"].data, energy=60 * scale**2, shadow_soft_size=0.1 * scale)
    assert rendering.relative_error(rooms.indirect(), expected) < 0.05


def test_the_checkbox_turns_the_bounce_off_and_keeps_the_method(scene):
    rooms.coloured_room()
    without = rendering.penumbra("DRAFT", gi__method="NONE")
    assert np.array_equal(rendering.penumbra("DRAFT", gi__method="AUTO", gi__enabled=False), without)
    assert rendering.penumbra("DRAFT", gi__enabled=True)[..., :3].mean() > 1.3 * without[..., :3].mean()


def test_strength_scales_the_bounce_and_the_denoiser_keeps_its_mean(scene):
    rooms.coloured_room()
    plain = rooms.indirect(gi__resolution=32)
    assert rooms.indirect(gi__strength=2) == pytest.approx(2 * plain, rel=0.01)
    noisy = rooms.indirect(gi__strength=1, gi__denoise=False)
    assert noisy.mean() == pytest.approx(plain.mean(), rel=0.02)
    wall = np.s_[22:42, 36:60]
    assert np.abs(np.diff(plain[wall], axis=0)).mean() < 0.2 * np.abs(np.diff(noisy[wall], axis=0)).mean()


def test_the_denoiser_does_not_carry_light_over_an_edge(scene):
    """A dark sheet floats before a wall that an emitter behind the sheet lights."""
    stage.plane(4)
    stage.plane(1, at=(0, 0, 0.6))
    stage.ball((0, 0, 0.3), 0.15, stage.emission(strength=20), segments=16)
    stage.top_camera(3)
    light = rooms.indirect()
    assert light[17:47, 33:63].max() < 0.01 * light[17:47, 30].min()


def test_an_object_hidden_from_diffuse_rays_bounces_nothing(scene):
    rooms.coloured_room()["x", -1].visible_diffuse = False
    red, green, _ = rooms.seen_at(rooms.indirect(gi__resolution=32), (-1.6, 2, 1.25))
    assert red < green


def test_a_blended_surface_gets_the_bounce_too(scene):
    rooms.coloured_room()
    sheet = stage.plane(1, stage.principled(rooms.WHITE, 1), (-1.3, 0.5, 2), rotation_euler=(np.pi / 2, 0, -1.2))
    bpy.data.objects["Bulb"].location = (0, 1.5, 1.6)
    stage.camera((-1.9, -1, 2), (-1.3, 0.5, 2))
    opaque = rooms.seen_at(rendering.penumbra("DRAFT", gi__resolution=32), sheet.location)
    stage.connect(sheet.active_material.node_tree.nodes["Principled BSDF"], {"Alpha": 0.98})
    assert opaque[0] > 2 * opaque[1]
    assert rooms.seen_at(rendering.penumbra("DRAFT"), sheet.location) == pytest.approx(opaque, abs=0.15 * opaque[0])


@pytest.mark.parametrize("method", rooms.METHODS)
def test_scenes_with_nothing_to_bounce_from(scene, method):
    stage.sky((0.5, 0.5, 0.5))
    stage.light("POINT", 0.001, (0, 0, 50))
    stage.top_camera(1)
    assert rendering.penumbra("DRAFT", gi__method=method, gi__resolution=16)[..., :3] == pytest.approx(0.5)
    stage.plane(2, visible_diffuse=False)
    assert rendering.penumbra("DRAFT", gi__method=method, gi__resolution=16)[..., :3] == pytest.approx(0.4, abs=0.01)


@pytest.mark.parametrize("kind", ["PROBES", "VOXELS", "LPV"])
def test_inspection_shows_the_walls_colours(scene, gpu_context, kind):
    rooms.coloured_room()
    rendering.use_penumbra(gi__resolution=32)
    frame = current_frame()
    picture = inspect_indirect(frame, kind)
    frame.graph.execute([picture])
    left, right = (half.mean(axis=(0, 1)) for half in np.hsplit(picture.read(), 2))
    assert left[0] > 1.05 * left[1]
    assert right[1] > 1.05 * right[0]


@pytest.fixture(scope="module")
def passes():
    scene = stage.clear()
    stage.plane(6, stage.principled((0.7, 0.7, 0.7), 0.3, Metallic=0.5))
    stage.box((0, 1.2, 1), (4, 0.2, 2), stage.principled((0.8, 0.3, 0.1), 0.7))
    stage.box((-1.8, 0, 0.6), (0.1, 1, 1), stage.emission((0.2, 0.4, 1), 2))
    stage.light("POINT", 200, (1, -1, 3), shadow_soft_size=0.1)
    stage.sky((0.1, 0.1, 0.1))
    stage.camera((0.5, -5, 2.5), (0, 0, 0.5))
    layer = scene.view_layers[0]
    kinds = [f"{lobe}_{part}" for lobe in ("diffuse", "glossy") for part in ("direct", "indirect", "color")]
    stage.assign(layer, **{f"use_pass_{name}": True for name in (*kinds, "emit", "environment")})
    stage.assign(layer.penumbra, indirect_light=True, reflections=True)
    rendering.use_penumbra(sampling__render=4, rays__enabled=False)
    ours = rendering.passes()
    rendering.use_cycles(48, 8)
    return [{name.removeprefix("ViewLayer."): it for name, it in each.items()} for each in (ours, rendering.passes())]


@pytest.mark.parametrize(
    ("name", "tolerance"),
    [("Diffuse Direct", 0.05), ("Diffuse Indirect", 0.25), ("Glossy Direct", 0.12), ("Glossy Indirect", 0.25)],
)
def test_passes_split_the_light_as_cycles_does(passes, name, tolerance):
    color = f"{name.split()[0]} Color"
    assert rendering.relative_error(*(rendering.blocks(it[name] * it[color], 8) for it in passes)) < tolerance


def test_passes_add_up_to_the_image(passes):
    ours = passes[0]
    lit = sum(ours[f"{it} Color"] * (ours[f"{it} Direct"] + ours[f"{it} Indirect"]) for it in ("Diffuse", "Glossy"))
    assert rendering.relative_error(lit + ours["Emission"] + ours["Environment"], ours["Combined"]) < 0.005
    # Ours also hold the emitter's light, which is blue, and which Cycles counts as direct.
    for own, lobe in (("Indirect Light", "Diffuse"), ("Reflections", "Glossy")):
        red, _, blue = (ours[own] - ours[f"{lobe} Color"] * ours[f"{lobe} Indirect"]).mean(axis=(0, 1))
        assert blue > red > 0


def test_culling_lamps_loses_none_of_their_bounce(scene):
    """Up to eight lamps are not culled, so forty that stand in their places must give the same picture."""
    rooms.room(size=(8, 8, 2.5))
    stage.camera((0, -3.8, 1.5), (0, 0, 1), lens=16)
    places = np.random.default_rng(3).uniform((-3.5, -2, 0.4), (3.5, 3.5, 2), (8, 3))
    short = {"use_custom_distance": True, "cutoff_distance": 1.5, "use_shadow": False}
    pictures = []
    for copies in (1, 5):
        lamps = [stage.light("POINT", 20 / copies, tuple(at), **short) for at in places for _ in range(copies)]
        pictures.append(rendering.penumbra("DRAFT", gi__resolution=32, lights__threshold=0))
        bpy.data.batch_remove(lamps)
    assert np.allclose(*pictures, rtol=0.02, atol=1e-4)
    assert pictures[0][..., :3].min() > 0.002  # also where no lamp reaches
