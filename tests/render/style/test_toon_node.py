"""The Penumbra Toon node on a lit ball, against the formulas of MToon 1.0's specification."""

import math

import bpy
import numpy as np
import pytest

from penumbra.addon.ui.toon_groups import MATCAP_UV, TOON, toon_group
from support import rendering, stage

SIDE = 128
Y, X = (np.mgrid[:SIDE, :SIDE] + 0.5 - SIDE / 2) / 60
Y = -Y
INSIDE = np.hypot(X, Y) < 0.95
NORMAL = np.dstack([X, -np.sqrt(np.maximum(1 - X * X - Y * Y, 0)), Y])  # seen from the front
TO_SUN = np.array([0.8, -0.6, 0.0])
BASE, SHADE = np.array([0.9, 0.6, 0.2]), np.array([0.1, 0.2, 0.5])


@pytest.fixture
def node(scene):
    """On a ball at 60 pixels a metre, under a sun in which white is 1. The scene's own Toon is off."""
    stage.resize(SIDE, SIDE)
    stage.camera((0, -10, 0), type="ORTHO", ortho_scale=SIDE / 60)
    stage.light("SUN", math.pi, TO_SUN)
    rendering.use_direct_only("DRAFT", sampling__smooth_draft=False, toon__highlight__enabled=False, toon__softness=0)
    colors = {"Base Color": tuple(BASE), "Shade Color": tuple(SHADE)}
    paint = stage.material(lambda new: stage.node(new, "Group", colors, node_tree=toon_group(TOON)).outputs[0])
    stage.ball(surface=paint, segments=96)
    return paint.node_tree.nodes["Group"]


def material():
    return bpy.data.objects["Mesh"].active_material


def coordinate(axis, source="Object"):
    vector = stage.node(material(), "TexCoord").outputs[source]
    return stage.node(material(), "SeparateXYZ", {0: vector}).outputs[axis]


def upper_half():
    return stage.node(material(), "Math", {0: coordinate(2), 1: 0}, operation="GREATER_THAN").outputs[0]


def colors():
    return rendering.render()[..., :3]


def mtoon(shift=0.0, toony=0.98):
    shading = ((NORMAL @ TO_SUN + shift + 1 - toony) / (2 - 2 * toony)).clip(0, 1)
    return SHADE + (BASE - SHADE) * shading[..., None]


def level(image):
    return (image[..., 0] - SHADE[0]) / (BASE[0] - SHADE[0])


@pytest.mark.parametrize(("shift", "toony"), [(0, 0.9), (-0.4, 0.7), (0.5, 0.9), (0, 0)])
def test_shade_color_shift_and_toony(node, shift, toony):
    stage.connect(node, {"Shading Shift": shift, "Shading Toony": toony})
    assert np.abs(colors() - mtoon(shift, toony))[INSIDE].max() < 0.02
    assert not rendering.warnings()


@pytest.mark.parametrize("alpha", [1, 0.5])
def test_a_texture_shifts_the_shade_on_opaque_and_blended_surfaces(node, alpha):
    material().use_backface_culling = True
    stage.connect(node, {"Shading Shift": coordinate(2), "Shading Toony": 0.8, "Alpha": alpha, "Emission": (0, 0.1, 0)})
    assert np.abs(colors() - alpha * (mtoon(Y, 0.8) + np.array([0, 0.1, 0])))[INSIDE].max() < 0.02


def test_another_objects_shadow_falls_on_what_a_shift_has_lit(node):
    stage.connect(node, {"Shading Shift": 0.5})
    stage.box(TO_SUN * 5 + (0, 0, 2), (4, 4, 4), visible_camera=False)
    found = level(colors())
    assert found[INSIDE & (Y > 0.1)].max() < 0.02
    assert found[INSIDE & (Y < -0.1) & (NORMAL @ TO_SUN > -0.45)].min() > 0.98
    stage.connect(node, {"Cast Shadows": 0})
    assert level(colors())[INSIDE & (NORMAL @ TO_SUN > -0.45)].min() > 0.98


def test_masks_multiply_the_highlight_the_rim_and_the_matcap(node, scene):
    plain, toon = colors(), scene.penumbra.toon
    stage.assign(toon.highlight, enabled=True, color=(1, 0, 0), threshold=1)
    stage.assign(toon.rim, enabled=True, color=(0, 1, 0), spread=math.tau)
    stage.connect(node, {"Matcap": (0, 0, 0.25)})
    added = colors() - plain
    assert added[INSIDE].max(axis=0) == pytest.approx((1, 1, 0.25), abs=0.01)
    stage.connect(node, {"Highlight Mask": upper_half(), "Rim Mask": 0.4})
    assert np.abs(colors() - plain - added * np.dstack([Y > 0, *[np.full_like(X, 0.4)] * 2]))[INSIDE].max() < 0.01


def test_a_matcap_is_looked_up_by_the_normal_as_the_eye_sees_it(node):
    v, u = (np.mgrid[:64, :64] + 0.5) / 64
    where = stage.node(material(), "Group", node_tree=toon_group(MATCAP_UV)).outputs[0]
    image = stage.node(material(), "TexImage", {"Vector": where}, image=stage.image(np.dstack([u, v, 0 * u])))
    stage.connect(node, {"Base Color": (0, 0, 0), "Shade Color": (0, 0, 0), "Matcap": image.outputs[0]})
    stage.camera((6, 5, 4), type="ORTHO", ortho_scale=SIDE / 60).rotation_euler.rotate_axis("Z", 0.7)
    assert np.abs(colors() - np.dstack([X * 0.495 + 0.5, Y * 0.495 + 0.5, 0 * X]))[INSIDE].max() < 0.01


@pytest.mark.parametrize("are_strokes", [False, True])
def test_line_width_and_color(node, scene, are_strokes):
    scene.render.film_transparent, bpy.context.view_layer.penumbra.lines = True, True
    scene.penumbra.lines.strokes.enabled, scene.penumbra.lines.silhouettes.width = are_strokes, 4 * 1080 / SIDE
    width = stage.node(material(), "MapRange", {0: upper_half(), 3: 0.25}).outputs[0]
    stage.connect(node, {"Line Width": width, "Line Color": (0, 0.5, 1), "Line Color Mix": 1})
    ink = rendering.passes()["ViewLayer.Lines"]
    assert [ink[:12, 60:68, 3].sum() / 8, ink[-12:, 60:68, 3].sum() / 8] == pytest.approx([4, 1], abs=0.1)
    assert ink.sum(axis=(0, 1)) / ink[..., 3].sum() == pytest.approx((0, 0.5, 1, 1), abs=0.01)


def turn_by_a_bone(obj, degrees):
    rig = stage.add(bpy.data.armatures.new("Rig"))
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    for name in ("Root", "mixamorig:HeadTop_End", "mixamorig:Head"):
        stage.assign(rig.data.edit_bones.new(name), tail=(0, 0, 1))
    bpy.ops.object.mode_set(mode="OBJECT")
    obj.modifiers.new("Rig", "ARMATURE").object = rig
    stage.assign(rig.pose.bones["mixamorig:Head"], rotation_mode="XYZ", rotation_euler=(0, math.radians(degrees), 0))


def test_a_face_shadow_follows_the_lamp_around_the_head(node):
    """The map is U itself, which runs across the face: the edge is at the lamp's angle over 180 degrees."""
    mesh = bpy.data.objects["Mesh"].data
    mesh.uv_layers[0].uv.foreach_set(
        "vector", [0.5 + 0.5 * mesh.vertices[it.vertex_index].co[i] for it in mesh.loops for i in (0, 2)]
    )
    stage.connect(node, {"Face Shadow": 1, "Face Shadow Map": coordinate(0, "UV"), "Shading Toony": 1})

    def assert_edge(lamp, head):
        bpy.data.objects["Sun"].rotation_euler = (1.2, 0, math.radians(lamp))
        distance = np.sign(lamp - head) * X - (abs(lamp - head) / 90 - 1)
        assert np.abs(level(colors()) - (distance > 0))[INSIDE & (np.abs(distance) > 0.02)].max() < 0.02

    assert_edge(40, 0), assert_edge(120, 0), assert_edge(-70, 0)
    turn_by_a_bone(bpy.data.objects["Mesh"], 50)
    assert_edge(120, 50), assert_edge(10, 50)
    material().penumbra.toon.head_bone = "Root"
    assert_edge(120, 0)


@pytest.mark.parametrize("shift", [0, -0.2])
def test_the_hair_highlight_is_a_band_at_the_height_of_the_half_vector(node, shift):
    bpy.data.objects["Sun"].rotation_euler = (math.radians(40), 0, 0)
    plain = colors()
    stage.connect(node, {"Hair Highlight": (0, 0, 1), "Hair Width": 0.2, "Hair Shift": shift})
    off_centre = np.abs(Y - math.sin(math.radians(25)) - shift)
    assert (
        np.abs((colors() - plain)[..., 2] - (off_centre < 0.1))[INSIDE & (np.abs(off_centre - 0.1) > 0.01)].max() < 0.01
    )


def test_it_is_recognised_when_renamed_nested_and_mixed(node):
    outer = bpy.data.node_groups.new("Skin", "ShaderNodeTree")
    outer.interface.new_socket("Shader", in_out="OUTPUT", socket_type="NodeSocketShader")
    inner = stage.assign(outer.nodes.new("ShaderNodeGroup"), node_tree=node.node_tree)
    stage.connect(inner, {"Base Color": (0, 0, 0), "Shade Color": (0, 0, 0)})
    outer.links.new(inner.outputs[0], outer.nodes.new("NodeGroupOutput").inputs[0])
    node.node_tree.name = "Mine"
    node.node_tree.interface.remove(node.node_tree.interface.items_tree["Hair Width"])
    black = stage.node(material(), "Group", node_tree=outer).outputs[0]
    mixed = stage.node(material(), "MixShader", {0: 0.25, 1: node.outputs[0], 2: black})
    stage.connect(material().node_tree.nodes["Material Output"], {"Surface": mixed.outputs[0]})
    assert np.abs(colors() - 0.75 * mtoon())[INSIDE & (np.abs(NORMAL @ TO_SUN) > 0.03)].max() < 0.01


def test_eevee_shows_the_same_two_colors(node, scene):
    scene.render.engine, scene.eevee.taa_render_samples, scene.eevee.use_shadows = "BLENDER_EEVEE", 1, False
    assert np.abs(colors() - mtoon())[INSIDE & (np.abs(NORMAL @ TO_SUN - 0.1) > 0.15)].max() < 0.02


def test_use_toon_node_keeps_a_materials_picture(node, scene):
    ball = bpy.context.view_layer.objects.active = bpy.data.objects["Mesh"]
    ball.active_material = stage.principled(roughness=0.9)
    stage.connect(material().node_tree.nodes["Principled BSDF"], {"Base Color": upper_half()})
    stage.assign(scene.penumbra.toon, enabled=True, bands=2)
    before = colors()
    bpy.ops.penumbra.use_toon_node()
    assert material().node_tree.nodes["Material Output"].inputs[0].links[0].from_node.node_tree == node.node_tree
    assert np.abs(colors() - before)[INSIDE & (np.abs(NORMAL @ TO_SUN - 0.25) > 0.03)].max() < 0.02
