"""Lines from the image, measured as what is missing from a picture that is white all over."""

import math

import bpy
import numpy as np
import pytest

from penumbra.addon.device import counters
from penumbra.tools import compositing
from support import rendering, stage

SIDE = 160
PER_PIXEL = 1080 / SIDE  # what a setting must be for a line of one pixel
KINDS = ("silhouettes", "intersections", "objects", "materials", "creases", "ridges", "valleys")
Y, X = np.mgrid[:SIDE, :SIDE] + 0.5 - SIDE / 2


@pytest.fixture
def page(scene):
    """Seen from above at 20 pixels a metre."""
    stage.resize(SIDE, SIDE)
    stage.sky((1, 1, 1))
    stage.top_camera(SIDE / 20)
    rendering.use_direct_only("DRAFT", lines__enabled=True, lines__strokes__enabled=False)
    draw(*KINDS[:5])
    return scene.penumbra.lines


def draw(*kinds, pixels=2):
    for name in KINDS:
        stroke = getattr(bpy.context.scene.penumbra.lines, name)
        stage.assign(stroke, enabled=name in kinds, width=pixels * PER_PIXEL, color=(0, 0, 0))


def ink():
    return 1 - rendering.render()[..., 1]


def white():
    return stage.emission()


def disc(radius=2.5, at=(0, 0, 0), surface=None):
    return stage.ball(at, radius, surface or white(), segments=128)


def sheet(size=4, at=(0, 0, 0), surface=None, **values):
    return stage.plane(size, surface or white(), at, **values)


def across(image, x, reach=6):
    """The ink of an upright line near `x` metres, in pixels of width."""
    column = round(SIDE / 2 + 20 * x)
    return float(image[SIDE // 2 - 8 : SIDE // 2 + 8, column - reach : column + reach].sum(axis=1).mean())


def ring_widths(image, sectors=36):
    """In each direction: the ink's area over the length of its centre line."""
    sector = ((np.arctan2(Y, X) / math.tau) % 1 * sectors).astype(int).ravel()
    return np.bincount(sector, (image / np.hypot(X, Y)).ravel()) * sectors / math.tau


@pytest.mark.parametrize(("quality", "widths"), [("DRAFT", (0.4, 1, 2.5, 7, 30)), ("FINAL", (0.4, 4))])
def test_a_line_has_its_width_in_every_direction(page, quality, widths):
    disc()
    rendering.use_direct_only(quality, sampling__render=8)
    for width in widths:
        draw("silhouettes", pixels=width)
        # Against the exact ring on the same pixels, which takes out how unevenly they fall into the sectors.
        off_centre = np.abs(np.hypot(X, Y) - 50)
        exact = (np.minimum(off_centre + 0.5, width / 2) - np.maximum(off_centre - 0.5, -width / 2)).clip(0)
        found = ring_widths(ink()) / ring_widths(exact) * width
        assert np.abs(found - width).max() < min(0.5, 0.3 * width), width


def test_ink_from_one_sample_is_not_shifted_by_its_jitter(page, scene):
    disc()
    scene.render.filter_size = 4
    rendering.use_direct_only("FINAL", sampling__render=8)
    image = ink()
    assert [np.average(each, weights=image) for each in (X, Y)] == pytest.approx([0, 0], abs=0.15)


def test_straight_lines_are_even_and_smooth_at_any_slope(page):
    plane = sheet(5.03)
    for degrees in (0, 3, 14, 27, 45):
        plane.rotation_euler.z = math.radians(degrees)
        draw("silhouettes", pixels=5)
        image, cosine = ink(), math.cos(plane.rotation_euler.z)
        middle = round(SIDE / 2 - 50 * math.sin(plane.rotation_euler.z))
        rows = np.where((X * cosine - Y * math.sin(plane.rotation_euler.z) > 44), image, 0)[middle - 20 : middle + 20]
        assert np.abs(rows.sum(axis=1) * cosine - 5).max() < 0.5, degrees
        centres = (rows * X[0]).sum(axis=1) / rows.sum(axis=1)
        assert np.abs(centres - np.polyval(np.polyfit(range(40), centres, 1), range(40))).max() < 0.3, degrees


@pytest.mark.parametrize("squash", [1, 0.3])
def test_ink_holds_steady_as_the_camera_circles(page, squash):
    disc().scale.z = squash
    totals = []
    for angle in np.linspace(0, math.tau, 6, endpoint=False) + 0.1:
        stage.camera((10 * math.cos(angle), 10 * math.sin(angle), 3))
        totals.append(ink().sum())
    assert min(totals) > 2 * 200
    assert np.ptp(totals) / np.mean(totals) < 0.03


def test_a_floor_to_the_horizon_gets_no_ink(page):
    draw(*KINDS)
    sheet(40_000, cuts=8)
    for height, kind, far, roll in ((1.6, "PERSP", 1e5, 0), (0.05, "PERSP", 100, 0.3), (1, "ORTHO", 25, 0.2)):
        camera = stage.camera((0, -10, height), (0, 0, 0.8 * height), type=kind, clip_end=far)
        camera.rotation_euler.rotate_axis("Z", roll)
        assert ink().max() < 1e-3, kind
    stage.box((0, 0, 0.5), surface=white())
    assert ink().sum() > 100


def test_each_kind_has_its_own_switch_color_and_width(page):
    """From the left: a floating sheet, a flush one, a slope through the floor, a second material, and a roof."""
    paper = white()
    floor = sheet(8, surface=paper, cuts=8, scale=(1.5, 2, 1))
    floor.data.materials.append(white())
    for face in floor.data.polygons:
        face.material_index = face.center.x > 1
    sheet(2, (-4, 0, 1), paper)
    sheet(1, (-1.5, 0, 0.001), paper, scale=(1, 4, 1))
    sheet(1, (0, 0, 0), paper, rotation_euler=(0, -0.5, 0), scale=(1.5, 4, 1))
    stage.box((3, 0, 0), (1, 4, 1), floor.data.materials[1], rotation_euler=(0, math.pi / 4, 0))
    for width, name in enumerate(KINDS[:5], start=1):
        stage.assign(getattr(page, name), width=width * PER_PIXEL, color=(0.5 * (width % 2), 0, 0))
    image = rendering.render()
    for width, x in enumerate((-3, 0, -2, 1.5, 3), start=1):
        assert across(1 - image[..., 1], x) == pytest.approx(width, abs=0.1)
        assert across(1 - image[..., 0], x) == pytest.approx(width * (1 - 0.5 * (width % 2)), abs=0.1)
    draw("creases")
    assert [round(across(ink(), x)) for x in (-3, 1.5, 3)] == [0, 0, 2]


def test_ridges_and_valleys_follow_the_crests_of_a_wave(page):
    wave = sheet(8, cuts=160, scale=(1.2, 1.2, 1))
    for vertex in wave.data.vertices:
        vertex.co.z = -0.25 * math.asin(0.99 * math.sin(vertex.co.x * 1.2 * math.pi / 2))
    wave.data.shade_smooth()
    disc(1, (0, 2.8, 1))
    stage.assign(page, fold_size=4 * PER_PIXEL, fade=0)
    for kind, widths in (("ridges", [0, 2, 0, 2]), ("valleys", [2, 0, 2, 0])):
        draw(kind)
        image = ink()
        assert [across(image, x) for x in (-3, -1, 1, 3)] == pytest.approx(widths, abs=0.1)
        assert image[np.hypot(X, Y + 56) < 17].max() == 0  # a ball curves evenly


def test_width_follows_distance_and_paint(page):
    stage.camera((0, 0, 10), lens=45)
    sheet(2, (-2, 0, 0)), sheet(4, (4, 0, -10))
    draw("silhouettes", pixels=6)
    stage.assign(page, thinning=1, full_width_distance=10)
    assert [across(ink(), x) for x in (-1, 1)] == pytest.approx([6, 3], abs=0.1)
    page.thinning = 0
    stage.assign(page.silhouettes, unit="WORLD", world_width=0.4)
    assert [across(ink(), x) for x in (-1, 1)] == pytest.approx([8, 4], abs=0.1)
    mesh = bpy.data.objects["Mesh"].data
    mesh.attributes.new("pen", "FLOAT", "POINT").data.foreach_set("value", [0.5 * (v.co.x > 0) for v in mesh.vertices])
    page.attribute = "pen"
    image = ink()
    assert [across(image, x) for x in (-3, -1, 1)] == pytest.approx([0, 4, 4], abs=0.2)  # the far one has no paint


def test_noise_roughens_a_line_and_changes_only_when_asked(page, scene):
    disc()
    draw("silhouettes", pixels=5)
    stage.assign(page, roughness=0.6, wobble=2 * PER_PIXEL, noise_size=12 * PER_PIXEL, noise_hold=2)
    frames = []
    for scene.frame_current in (2, 3, 4):
        frames.append(ink())
    widths = ring_widths(frames[0])
    assert widths.mean() == pytest.approx(5, abs=0.6)
    assert widths.std() > 0.6
    assert np.array_equal(frames[0], frames[1])
    assert np.abs(frames[1] - frames[2]).sum() > 0.2 * frames[1].sum()


def test_objects_and_materials_override_opt_out_and_group(page):
    left, middle, right = sheet(3, (-2, 0, 0)), sheet(2, (0, 0, 1)), sheet(3, (2, 0, 0))
    edges = (-3.5, -1, 1, 3.5)
    stage.assign(left.penumbra.lines, scale=2, use_color=True, color=(1, 0, 0))
    right.active_material.penumbra.lines.scale = 0.5
    middle.penumbra.lines.enabled = False
    image = rendering.render()
    assert [across(1 - image[..., 1], x) for x in edges] == pytest.approx([4, 0, 0, 1], abs=0.1)
    assert across(1 - image[..., 0], -3.5) == pytest.approx(0, abs=0.01)
    middle.penumbra.lines.enabled = True
    left.penumbra.lines.group = middle.penumbra.lines.group = 7
    assert [across(ink(), x) for x in (-1, 1)] == pytest.approx([0, 2], abs=0.1)
    right.active_material.penumbra.lines.group = middle.active_material.penumbra.lines.group = 3
    assert [across(ink(), x) for x in (1, 3.5)] == pytest.approx([0, 1], abs=0.1)


def test_neighbours_among_100_000_instances_are_told_apart(page):
    """Flush tiles of one material, so that only their ids differ. Those in view have the highest numbers."""
    tiles = [(x, y, 0) for x in np.arange(-3.5, 4) for y in np.arange(-3.5, 4)]
    points = bpy.data.meshes.new("Points")
    points.from_pydata([(100, 0, 0)] * 100_000 + tiles, [], [])
    sheet(1).parent = stage.add(points, instance_type="VERTS")
    draw("objects")
    image = ink()
    assert image[10::20, 10:-10].sum(axis=1) == pytest.approx(np.full(8, 7 * 2), abs=0.2)
    assert image[10:-10, 10::20].sum(axis=0) == pytest.approx(np.full(8, 7 * 2), abs=0.2)


def test_lines_follow_cut_outs_glass_and_transparent_film(page, scene):
    def cut(material):
        x = stage.node(material, "SeparateXYZ", {0: stage.node(material, "NewGeometry").outputs["Position"]}).outputs[0]
        is_cut = stage.node(material, "Math", {0: x, 1: -1}, operation="GREATER_THAN").outputs[0]
        shaders = [stage.node(material, kind).outputs[0] for kind in ("Emission", "BsdfTransparent")]
        return stage.node(material, "MixShader", {0: is_cut, 1: shaders[0], 2: shaders[1]}).outputs[0]

    sheet(3, (-1.5, 0, 0), stage.material(cut))
    sheet(2, (2, 0, 1), stage.principled((0, 0, 0), Alpha=0.6, Emission_Strength=1, Specular_IOR_Level=0))
    sheet(1, (2, 0, 0))
    image = ink()
    assert [across(image, x, 4) for x in (-1, 0, 1, 1.5)] == pytest.approx([2, 0, 2, 2 * 0.4], abs=0.1)
    scene.render.film_transparent = True
    image = rendering.render()
    assert across(image[..., 3], -1) == pytest.approx(6 + 1, abs=0.2)  # the sheet, and the line's outer half
    assert image[SIDE // 2, SIDE // 2 - 20].tolist() == pytest.approx([0, 0, 0, 1], abs=0.01)


def test_a_line_takes_the_blur_of_its_own_surface(page):
    camera = stage.camera((0, 0, 10), lens=45)
    sheet(2, (-2, 0, 0)), sheet(6, (6, 0, -20))
    draw("silhouettes", pixels=4)
    stage.assign(camera.data.dof, use_dof=True, focus_distance=10, aperture_fstop=0.05)
    image = ink()[SIDE // 2]
    assert image[58:62].min() > 0.85
    assert 0.1 < image[94:106].max() < 0.6


def test_the_pass_holds_the_ink_that_the_picture_leaves_out(page, scene):
    disc()
    expected = ink()
    page.enabled, bpy.context.view_layer.penumbra.lines = False, True
    scene.render.compositor_device = "CPU"
    layers = compositing.new_tree().nodes.new("CompositorNodeRLayers")
    passes = compositing.render_sockets(layers.outputs[name] for name in ("Image", "Lines"))
    assert passes["Image"].min() > 0.999
    assert np.abs(passes["Lines"][..., 3] - expected).max() < 2e-3


def test_width_costs_only_its_logarithm_in_passes(page):
    disc()
    calls = []
    for page.enabled, width in ((False, 2), (True, 2), (True, 30)):
        draw("silhouettes", pixels=width)
        before = counters["draw calls"]
        ink()
        calls.append(counters["draw calls"] - before)
    assert calls[0] < calls[1] < calls[2] <= calls[1] + 3
