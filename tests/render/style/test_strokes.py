"""Lines from the edges of meshes, measured as what is missing from a picture that is white all over."""

import math
from xml.etree import ElementTree

import bpy
import numpy as np
import OpenImageIO as oiio
import pytest
import resvg_py

from penumbra.addon.render.outputs import OUTPUTS
from penumbra.addon.render.style.strokes import plan
from penumbra.tools.bench.session import Session
from support import rendering, stage

SIDE = 160
PER_PIXEL = 1080 / SIDE  # what a setting must be for one pixel
IMAGE_KINDS = ("silhouettes", "intersections", "objects", "materials", "creases")
Y, X = np.mgrid[:SIDE, :SIDE] + 0.5 - SIDE / 2
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def lines(scene):
    """Seen from above at 20 pixels a metre, with strokes and every kind of line off."""
    stage.resize(SIDE, SIDE)
    stage.sky((1, 1, 1))
    stage.top_camera(SIDE / 20)
    rendering.use_direct_only("DRAFT", lines__enabled=True, lines__strokes__enabled=False)
    for name in IMAGE_KINDS:
        getattr(scene.penumbra.lines, name).enabled = False
    return scene.penumbra.lines


def draw(kind, pixels, **values):
    return stage.assign(kind, enabled=True, width=pixels * PER_PIXEL, color=(0, 0, 0), **values)


def style(lines, **pixels):
    return stage.assign(lines.strokes, enabled=True, **{name: each * PER_PIXEL for name, each in pixels.items()})


def ink():
    return 1 - rendering.render()[..., 1]


def mark(obj, chosen, name="freestyle_edge"):
    mesh = obj.data
    values = [all(chosen(mesh.vertices[index].co) for index in edge.vertices) for edge in mesh.edges]
    mesh.attributes.new(name, "BOOLEAN", "EDGE").data.foreach_set("value", values)
    return obj


def marked_sheet(surface=None, **values):
    """Its mark runs along X, over the columns from 20 to 140."""
    return mark(stage.plane(6, surface or stage.emission(), cuts=6, **values), lambda co: abs(co.y) < 1e-4)


def widths(image, row=SIDE // 2, reach=12):
    """Of a level line, in each column."""
    return image[row - reach : row + reach].sum(axis=0)


def distance_to(start, end):
    """Of each pixel from a segment, whose ends are given in pixels from the image's centre."""
    offset, span = np.dstack([X, -Y]) - start, np.subtract(end, start)
    return np.linalg.norm(offset - (offset @ span / (span @ span)).clip(0, 1)[..., None] * span, axis=-1)


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
def test_a_marked_edge_has_its_width_and_vanishes_behind_an_occluder(lines, quality):
    marked_sheet(at=(0, 0.013, 0))
    stage.plane(2, stage.emission(), (1, 0, 0.05))
    rendering.use_direct_only(quality, sampling__render=4)
    for pixels in (0.5, 3, 11):
        draw(lines.marked, pixels)
        found = widths(ink())
        assert np.abs(found[np.r_[22:78, 122:138]] - pixels).max() < 0.02
        assert found[82:118].max() < 1e-3


def test_sharp_edges_and_seams_are_drawn_on_request(lines):
    sheet = mark(marked_sheet(), lambda co: abs(co.y - 2) < 1e-4, "sharp_edge")
    mark(sheet, lambda co: abs(co.y + 2) < 1e-4, "uv_seam")
    for sharp, seams in ((False, False), (True, False), (False, True)):
        draw(lines.marked, 2, use_sharp=sharp, use_seams=seams)
        image = ink()
        assert [widths(image, row)[70] for row in (40, 80, 120)] == pytest.approx([2 * sharp, 2, 2 * seams], abs=0.02)


def test_open_borders_leave_out_where_a_surface_is_only_split(lines):
    """As glTF stores it, each face has vertices of its own."""
    stage.plane(4, stage.emission(), cuts=4).modifiers.new("Split", "EDGE_SPLIT").split_angle = 0
    draw(lines.borders, 3)
    assert np.abs(ink() - (2 - np.abs(np.maximum(np.abs(X), np.abs(Y)) - 40)).clip(0, 1)).mean() < 2e-4


def turned_cube():
    """It, its edges in pixels, and which of them meet at the far corner."""
    cube = stage.box((0, 0, 0), (4, 4, 4), stage.emission(), rotation_euler=(0.6, 0.5, 0.2))
    bpy.context.view_layer.update()
    corners = np.array([cube.matrix_world @ each.co for each in cube.data.vertices])
    edges = [tuple(each.vertices) for each in cube.data.edges]
    return cube, [20 * corners[list(each), :2] for each in edges], [corners[:, 2].argmin() in each for each in edges]


def along(image, edge):
    """The ink at each pixel of an edge's length, as a width."""
    length = math.dist(*edge)
    places = ((np.dstack([X, -Y]) - edge[0]) @ (edge[1] - edge[0]) / length).astype(int)
    near = (distance_to(*edge) < 3) & (places > 6) & (places < length - 6)
    return np.bincount(places[near], image[near])[7:] / np.maximum(np.bincount(places[near])[7:], 1) * 6


def test_a_cubes_hidden_edges_are_dashed_or_faint(lines):
    _, edges, are_hidden = turned_cube()
    draw(lines.silhouettes, 2), draw(lines.creases, 2)
    plain = ink()
    draw(lines.hidden, 2, dash=6 * PER_PIXEL, gap=4 * PER_PIXEL)
    added = ink() - plain
    hidden = [edge for edge, is_hidden in zip(edges, are_hidden, strict=True) if is_hidden]
    assert np.abs(added[np.min([distance_to(*edge) for edge in hidden], axis=0) > 2]).max() < 0.01
    for edge in hidden:
        found = along(added, edge)
        assert found.mean() == pytest.approx(2 * 0.6, abs=0.25)
        spectrum = np.abs(np.fft.rfft(found - found.mean(), 1000))
        assert 1000 / spectrum.argmax() == pytest.approx(10, abs=0.6)
    stage.assign(lines.hidden, gap=0, opacity=0.25)
    faint = ink() - plain
    assert [np.median(along(faint, edge)) for edge in hidden] == pytest.approx([0.5] * 3, abs=0.08)


def test_hidden_edges_that_coincide_in_a_plan_share_their_dashes(lines):
    stage.box((0, 0, 0), (7, 7, 1), stage.emission())
    stage.box((0.37, 1, -3), (5, 2, 1), stage.emission()), stage.box((-0.2, -1, -5), (5.5, 2, 1), stage.emission())
    draw(lines.creases, 1), draw(lines.hidden, 2, dash=6 * PER_PIXEL, gap=4 * PER_PIXEL)
    assert widths(ink())[50:110].mean() == pytest.approx(2 * 0.6, abs=0.1)
    lines.hidden.use_others = False
    assert widths(ink())[50:110].max() < 0.01


def test_strokes_of_a_cube_lie_on_its_visible_edges(lines):
    cube, edges, are_hidden = turned_cube()
    draw(lines.silhouettes, 3), draw(lines.creases, 3), style(lines)
    gaps = np.min([distance_to(*edge) for edge, hidden in zip(edges, are_hidden, strict=True) if not hidden], axis=0)
    difference = np.abs(ink() - (2 - gaps).clip(0, 1))
    assert difference.sum() < 8  # where hidden edges start
    cube.scale.x = -4
    assert np.abs(ink() - (2 - gaps).clip(0, 1)).sum() < 8


@pytest.mark.parametrize("segments", [24, 256])
def test_a_smooth_contour_is_one_even_stroke(lines, segments):
    stage.ball(radius=2.5, surface=stage.emission(), segments=segments, rotation_euler=(0.9, 0.4, 0))
    stage.camera((0, 0, 10), lens=45)
    draw(lines.silhouettes, 4), style(lines, taper=20)
    sector = ((np.arctan2(Y, X) / math.tau) % 1 * 18).astype(int).ravel()
    image = ink()
    assert np.abs(np.bincount(sector, (image / np.hypot(X, Y)).ravel()) * 18 / math.tau - 4).max() < 0.4
    assert np.average(np.hypot(X, Y), weights=image) == pytest.approx(200 * math.tan(math.asin(0.25)), abs=0.5)


@pytest.mark.parametrize(("shape", "tip"), [(1, 0), (2, 0), (0.5, 0.25)])
def test_a_taper_follows_its_curve_at_an_end_and_at_an_occluder(lines, shape, tip):
    marked_sheet()
    stage.plane(2, stage.emission(), (3, 0, 1))
    draw(lines.marked, 10)
    stage.assign(style(lines, taper=40), taper_shape=shape, tip=tip)
    way = (np.minimum(X[0] + 60, 40 - X[0]) / 40).clip(0, 1)
    expected = 10 * (tip + (1 - tip) * (1 - (1 - way) ** shape))
    is_steep = (shape < 1) & (np.abs(way - 0.95) < 0.05)
    assert np.abs(widths(ink()) - expected)[21:119][~is_steep[21:119]].max() < 0.45


def test_overshoot_dashes_and_a_brush(lines, tmp_path):
    marked_sheet()
    draw(lines.marked, 4), style(lines, overshoot=10)
    assert widths(ink()).sum() == pytest.approx(4 * 140 + math.pi * 4, abs=2)
    style(lines, overshoot=0, dash=15, gap=5)
    found = widths(ink())[20:140].reshape(6, 20)
    assert np.abs(found - found[0])[:, 1:-1].max() < 0.05
    assert found[1:5].mean() == pytest.approx(3, abs=0.1)

    wedge = np.broadcast_to(np.linspace(0, 1, 256)[:, None], (32, 256, 1))
    oiio.ImageBuf(np.dstack([np.zeros((32, 256, 3)), wedge]).astype(np.float32)).write(str(tmp_path / "brush.png"))
    style(lines, gap=0).brush = str(tmp_path / "brush.png")
    found = widths(ink())[22:138]
    assert np.abs(np.sort(found) - 4 * (np.arange(2, 118) + 0.5) / 120).max() < 0.1
    assert (np.diff(found) > -0.01).all() or (np.diff(found) < 0.01).all()
    style(lines, brush_length=40)
    found = widths(ink())
    assert np.abs(found[25:55] - found[65:95]).max() < 0.05 < 2.5 < np.ptp(found[25:55])
    lines.strokes.brush = str(tmp_path / "missing.png")
    with pytest.raises(RuntimeError, match=r"brush .*missing\.png"):
        ink()


def test_pressure_follows_the_light_and_the_bend(lines):
    ball = stage.ball(radius=2.5, surface=stage.emission(), segments=128)
    stage.light("SUN", 1, (0, 1, 0))
    draw(lines.silhouettes, 4)
    style(lines).light_pressure = 0.5
    image = ink()
    found = [widths(image, 30)[80], widths(image.T, 30)[80], widths(image, 130)[80]]
    assert found == pytest.approx([2, 4, 6], abs=0.15)
    bpy.data.objects.remove(ball)
    stage.plane(5, stage.emission())
    stage.assign(lines.strokes, light_pressure=0, curvature_pressure=1, corner_angle=math.pi)
    image = ink()
    assert widths(image, 30)[80] == pytest.approx(4, abs=0.05)
    assert image[np.hypot(X + 50, Y + 50) < 3.3].min() > 0.9  # a radius of 4 at the corner


def roof(degrees):
    sheet = stage.plane(6, stage.emission(), cuts=2)
    for vertex in sheet.data.vertices:
        vertex.co.z = -abs(vertex.co.y) * math.tan(math.radians(degrees) / 2)
    return sheet


@pytest.mark.parametrize("are_strokes", [False, True])
def test_a_crease_fades_in_with_its_angle(lines, are_strokes):
    draw(lines.creases, 4, angle=math.radians(40))
    lines.fade, lines.strokes.enabled, found = 0.5, are_strokes, []
    for degrees in (38, 45, 50, 55, 70):
        sheet = roof(degrees)
        found.append(widths(ink())[80])
        bpy.data.objects.remove(sheet)
    assert found == pytest.approx([0, 1, 2, 3, 4], abs=0.1)


def test_a_crease_goes_by_its_angle_in_the_scaled_object(lines):
    draw(lines.creases, 2, angle=math.radians(40)), style(lines)
    sheet, found = roof(60), []
    for sheet.scale.z in (1, 0.4):
        found.append(widths(ink())[80])
    assert found == pytest.approx([2, 0], abs=0.02)


def test_strokes_follow_an_armature_and_keep_the_creases_of_its_rest_pose(lines):
    sheet, rig = marked_sheet(), stage.add(bpy.data.armatures.new("Rig"))
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    stage.assign(rig.data.edit_bones.new("Bone"), tail=(0, 1, 0))
    bpy.ops.object.mode_set(mode="OBJECT")
    sheet.vertex_groups.new(name="Bone").add([it.index for it in sheet.data.vertices if it.co.y > -0.5], 1, "REPLACE")
    sheet.modifiers.new("Rig", "ARMATURE").object = rig
    rig.pose.bones["Bone"].location = (0, 1, 3)
    draw(lines.marked, 4), draw(lines.creases, 2), style(lines)
    image = ink()
    assert [widths(image, row, 8)[80] for row in (60, 80, 100)] == pytest.approx([4, 0, 0], abs=0.02)
    lines.strokes.use_rest_pose = False
    assert widths(ink(), 100, 8)[80] == pytest.approx(2, abs=0.02)


def test_strokes_follow_instances_overrides_and_displacement(lines):
    paper = stage.emission()
    x = stage.node(paper, "SeparateXYZ", {0: stage.node(paper, "NewGeometry").outputs["Position"]}).outputs[0]
    slope = stage.node(paper, "Math", {0: x, 1: 0.25}, operation="MULTIPLY").outputs[0]
    shift = stage.node(paper, "CombineXYZ", {1: slope}).outputs[0]
    stage.connect(paper.node_tree.nodes["Material Output"], {"Displacement": shift})
    paper.displacement_method = "DISPLACEMENT"
    points = bpy.data.meshes.new("Points")
    points.from_pydata([(-2, 0, 0), (2, 0, 0)], [], [])
    sheet = marked_sheet(paper, scale=(0.4, 0.4, 1), parent=stage.add(points, instance_type="VERTS"))
    stage.assign(sheet.penumbra.lines, scale=2, use_color=True, color=(1, 0, 0))
    draw(lines.marked, 2)
    image = rendering.render()
    for column in (25, 50, 110, 135):
        found = 1 - image[:, column, 1]
        assert found.sum() == pytest.approx(4 * math.hypot(1, 0.25), abs=0.05)
        assert np.average(-Y[:, 0], weights=found) == pytest.approx(X[0, column] / 4, abs=0.05)
    assert image[..., 0].min() > 0.999


def test_a_loose_part_is_outlined_whole_or_not_at_all(lines):
    """A button that is sunk into a coat, seen at a slant: only its far side has a silhouette."""
    paper = stage.emission()
    coat, button = stage.plane(30, paper), stage.ball((0, 0, -0.5), 1.5, paper)
    with bpy.context.temp_override(active_object=coat, selected_editable_objects=[coat, button]):
        bpy.ops.object.join()
    stage.camera((0, -7, 7), type="ORTHO", ortho_scale=SIDE / 20)
    draw(lines.silhouettes, 2), draw(lines.creases, 2), style(lines)
    sector = ((np.arctan2(Y, X) / math.tau) % 1 * 24).astype(int).ravel()
    assert np.bincount(sector, ink().ravel()).min() > 8
    lines.strokes.use_parts = False
    assert np.bincount(sector, ink().ravel()).min() == 0
    style(lines, min_size=110).use_parts = True
    assert ink().max() < 1e-3


def test_a_loose_part_behind_its_own_mesh_has_no_outline(lines):
    paper = stage.emission()
    coat, button = stage.plane(30, paper), stage.ball((0, 0, -1.02), 1, paper)
    with bpy.context.temp_override(active_object=coat, selected_editable_objects=[coat, button]):
        bpy.ops.object.join()
    draw(lines.creases, 2), style(lines)
    assert ink().max() < 1e-3


def test_a_gap_that_is_shorter_than_the_stroke_is_wide_is_closed(lines):
    marked_sheet()
    for x, pixels in ((-1.5, 3), (1.5, 12)):
        stage.box((x, 0, 1), (pixels / 20, 4, 0.1), stage.emission())
    draw(lines.marked, 6)
    assert widths(ink())[[49, 50, 109, 110]] == pytest.approx([6, 6, 0, 0], abs=0.1)


def test_creases_from_bump_are_drawn_beside_strokes(lines):
    def ridged(material):
        x = stage.node(material, "SeparateXYZ", {0: stage.node(material, "NewGeometry").outputs["Position"]}).outputs[0]
        height = stage.node(material, "Math", {0: x}, operation="ABSOLUTE").outputs[0]
        normal = stage.node(material, "Bump", {"Height": height, "Distance": 1}).outputs[0]
        return stage.node(material, "BsdfDiffuse", {"Color": (1, 1, 1), "Normal": normal}).outputs[0]

    stage.plane(30, stage.material(ridged))
    draw(lines.creases, 2), style(lines)
    plain, lines.creases.use_bump = ink(), True
    assert widths((ink() - plain).T)[80] == pytest.approx(2, abs=0.5)


def test_edges_are_read_only_for_lines_that_something_shows(scene, live):
    stage.box((0, 0, 0))
    found = []
    for scene.penumbra.lines.enabled, asked in ((False, ()), (False, [OUTPUTS["Lines"].attribute]), (True, ())):
        contents = live.sync.update(bpy.context.evaluated_depsgraph_get(), frozenset(asked))
        found.append(contents.geometry.models[0].mesh.wireframe is not None)
    assert found == [False, True, True]


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
def test_a_heavy_scene_gets_its_strokes_when_the_viewport_rests(lines, monkeypatch, quality):
    stage.box((0, 0, 0), (3, 3, 3), stage.emission())
    draw(lines.silhouettes, 2), style(lines, dash=4, gap=12)
    rendering.use_direct_only(quality, sampling__viewport=4)
    inks = []
    for most in (plan.MAX_MOVING_EDGES, 10):
        monkeypatch.setattr(plan, "MAX_MOVING_EDGES", most)
        session = Session((SIDE, SIDE))
        session.turn(1e-4)
        moving = 1 - session.redraw().read()[..., 1]
        while not session.viewport.is_converged:
            session.redraw()
        inks += [moving.sum(), (1 - session.redraw().read()[..., 1]).sum()]
    assert inks == pytest.approx([120, 120, 4 * 60 * 2, 120], rel=0.25)


def test_what_has_no_usable_edges_keeps_the_images_lines(lines, monkeypatch):
    leaf = stage.principled((0, 0, 0), Emission_Strength=1, Specular_IOR_Level=0)
    x = stage.node(leaf, "SeparateXYZ", {0: stage.node(leaf, "NewGeometry").outputs["Position"]}).outputs[0]
    is_left = stage.node(leaf, "Math", {0: x, 1: -2}, operation="LESS_THAN").outputs[0]
    stage.connect(leaf.node_tree.nodes["Principled BSDF"], {"Alpha": is_left})
    stage.plane(2, leaf, (-2, 0, 0)), stage.plane(2, stage.emission(), (2, 0, 0), cuts=8)
    monkeypatch.setattr(plan, "MAX_EDGES", 100)
    draw(lines.silhouettes, 2), style(lines, dash=1, gap=1000)
    image = ink().T
    assert [widths(image, row, 6)[80] for row in (20, 40, 60, 100, 140)] == pytest.approx([2, 2, 0, 2, 2], abs=0.1)
    assert "1 objects or instances keep plain lines" in rendering.warnings()[0]


def test_a_border_shows_the_same_strokes_as_the_whole_frame(lines, scene):
    turned_cube()
    stage.camera((0, 0, 4.5), lens=20, clip_start=1.8)  # the near plane cuts it
    draw(lines.silhouettes, 4), draw(lines.creases, 3), draw(lines.hidden, 2), style(lines, overshoot=5, dash=9, gap=3)
    whole = ink()
    stage.assign(scene.render, use_border=True, use_crop_to_border=True, border_min_x=0.5, border_max_y=0.75)
    assert whole[40:, 80:].sum() > 200
    assert np.abs(ink() - whole[40:, 80:])[6:, 6:].max() < 0.02


def test_a_deforming_mesh_keeps_its_topology(lines, live):
    sheet = marked_sheet()
    draw(lines.marked, 2)
    found = []
    for sheet.data.vertices[0].co.z in (0, 1):
        found.append(live.sync.update(bpy.context.evaluated_depsgraph_get()).geometry.models[0].mesh.wireframe)
    assert found[0] is not found[1]
    assert found[0].topology is found[1].topology


def rasterised(path, folder):
    (folder / "svg.png").write_bytes(bytes(resvg_py.svg_to_bytes(svg_path=str(path), skip_system_fonts=True)))
    return rendering.read(folder / "svg.png")


@pytest.mark.parametrize("is_styled", [False, True])
def test_the_svg_matches_the_lines_pass(lines, scene, tmp_path, is_styled):
    stage.resize(2 * SIDE, 2 * SIDE)
    cube, _, _ = turned_cube()
    cube.name = '<script>&"Würfel"\x01'
    stage.ball((2.4, -2, 5), 1.2, stage.emission())
    draw(lines.silhouettes, 3), draw(lines.creases, 2), draw(lines.hidden, 1.2, opacity=0.5), style(lines)
    lines.silhouettes.color = (1, 0.2, 0)
    if is_styled:
        stage.assign(style(lines, taper=25, overshoot=6), light_pressure=0.4)
        stage.assign(lines, roughness=0.5, wobble=8, noise_size=120)
    stage.assign(scene.penumbra.svg, enabled=True, file=str(tmp_path / "ink_##"))
    bpy.context.view_layer.penumbra.lines = True
    drawn = rendering.passes()["ViewLayer.Lines"]
    found = rasterised(tmp_path / "ink_01.svg", tmp_path)
    assert np.abs(found[..., 3] - drawn[..., 3]).sum() < 0.07 * drawn[..., 3].sum()
    is_orange = (drawn[..., 0] == 1) & (found[..., 3] == 1)
    assert np.median(found[is_orange], axis=0) == pytest.approx((1, 0.485, 0, 1), abs=0.01)
    root = ElementTree.parse(tmp_path / "ink_01.svg").getroot()
    assert {each.text for each in root.iter(f"{SVG}title")} == {'<script>&"Würfel"\ufffd', "Mesh.001"}
    assert {each.tag.removeprefix(SVG) for each in root.iter()} == {"svg", "g", "title", "path"}


def test_an_animation_writes_an_svg_beside_each_image_even_without_strokes(lines, scene, tmp_path):
    stage.plane(4, stage.emission())
    draw(lines.silhouettes, 2)
    scene.penumbra.svg.enabled, scene.frame_end, scene.render.filepath = True, 2, str(tmp_path / "shot")
    bpy.ops.render.render(animation=True)
    assert sorted(each.name for each in tmp_path.glob("*.svg")) == ["shot0001.svg", "shot0002.svg"]
    assert rasterised(tmp_path / "shot0002.svg", tmp_path)[..., 3].sum() == pytest.approx(2 * 4 * 80, rel=0.03)
    scene.penumbra.svg.file = str(tmp_path / "shot0001.svg" / "under a file")
    with pytest.raises(RuntimeError, match="Cannot write"):
        ink()
