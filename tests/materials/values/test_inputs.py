"""The input nodes and the nodes that bend normals, against Cycles."""

import bpy
import bmesh
import numpy as np
import pytest

from support import stage
from support.swatches import Kit, assert_like_cycles, case, modes


def egg(surface, at):
    """Turned, unevenly scaled, and off the centre of its own space."""
    obj = stage.ball(at, 1, surface, segments=12, rotation_euler=(0.9, 0.4, 0.3), scale=(0.44, 0.36, 0.4))
    for vertex in obj.data.vertices:
        vertex.co.x += 0.05
    obj.color = (0.2, 0.4, 0.6, 0.7)
    surface.pass_index = 3
    return obj


def mirrored_egg(surface, at):
    obj = egg(surface, at)
    obj.scale.x *= -1
    return obj


def inside_out_egg(surface, at):
    obj = egg(surface, at)
    obj.data.flip_normals()
    return obj


def egg_with_mirrored_uvs(surface, at):
    obj = egg(surface, at)
    for corner in obj.data.uv_layers[0].uv:
        corner.vector.x = abs(corner.vector.x - 0.5)
    return obj


def egg_with_ngons(surface, at):
    obj, editor = egg(surface, at), bmesh.new()
    editor.from_mesh(obj.data)
    bmesh.ops.subdivide_edges(editor, edges=list(editor.edges)[::7], cuts=1)
    editor.to_mesh(obj.data)
    return obj


def faceted_egg(surface, at):
    obj = egg(surface, at)
    obj.data.shade_flat()
    return obj


def every_output(kind, inputs=None, but=(), **settings):
    scratch = stage.node(bpy.data.materials.new("Scratch"), kind)
    return [case(kind, inputs, each.name, **settings) for each in scratch.outputs if each.name not in but]


def tenth(name, build):
    """For distances, which would not fit in a swatch's range."""
    return name, lambda kit: kit.vector_math("MULTIPLY", build(kit), (0.1, 0.1, 0.1))


@pytest.mark.parametrize("subject", [egg, mirrored_egg, inside_out_egg])
def test_geometry(scene, subject):
    cases = every_output("NewGeometry") + every_output("TexCoord", but=["Camera"]) + every_output("ObjectInfo")
    cases += [case("Tangent", **mode) for mode in modes("Tangent", "axis")] + [case("Tangent", direction_type="UV_MAP")]
    cases += [
        case("Fresnel", {0: 1.6}),
        case("Fresnel", {0: "wide", 1: "paint"}),
        *every_output("LayerWeight", {0: "s"}),
    ]
    cases += [case("Wireframe", {0: 0.05}), case("Wireframe", {0: 1.5}, use_pixel_size=True)]
    assert_like_cycles(cases, per_material=16, subject=subject, pixels=24)


@pytest.mark.parametrize("perspective", [False, True])
def test_camera_and_rays(scene, perspective):
    empty = stage.add(None, (1, 2, 0), rotation_euler=(0.3, 0.2, 1), scale=(3, 4, 5))
    cases = [case("TexCoord", output="Object", object=empty), case("CameraData")]
    cases += [case("TexCoord", output="Window"), case("TexCoord", output="Reflection")]
    cases += [tenth(*each) for each in every_output("CameraData", but=["View Vector"])]
    cases += [tenth(*case("TexCoord", output="Camera")), tenth(*case("LightPath", output="Ray Length"))]
    cases += every_output("LightPath", but=["Ray Length"]) + every_output("LightFalloff", {0: 0.005, 1: 40})
    for mode in modes("VectorTransform", "vector_type", "convert_from", "convert_to"):
        transform = case("VectorTransform", {0: "p"}, **mode)
        cases += [tenth(*transform) if mode["vector_type"] == "POINT" else transform]
    assert_like_cycles(cases, per_material=27, subject=egg, perspective=perspective)


@pytest.mark.parametrize(
    "subject", [egg, mirrored_egg, inside_out_egg, egg_with_mirrored_uvs, egg_with_ngons, faceted_egg]
)
def test_normal_maps(scene, subject):
    color = "paint"
    cases = [case("NormalMap", {0: 0.7, 1: color}, **mode) for mode in modes("NormalMap", "space", "convention")]
    cases += [case("NormalMap", {0: 2, 1: color}, uv_map=name) for name in ("UVMap", "Missing")]
    cases += [case("Displacement", {0: "a", 1: 0.2, 2: 1.5}, **mode) for mode in modes("Displacement", "space")]
    cases += [case("Displacement", {0: "a", 2: 1, 3: "paint"})]
    cases += [
        case("VectorDisplacement", {0: "paint", 1: 0.2, 2: 1.5}, **mode)
        for mode in modes("VectorDisplacement", "space")
    ]
    assert_like_cycles(cases, per_material=18, subject=subject, pixels=24)


@pytest.mark.parametrize(
    "subject", [lambda surface, at: stage.plane(1, surface, at), egg, mirrored_egg, inside_out_egg]
)
def test_bump(scene, subject):
    heights = np.random.default_rng(5).uniform(0, 1, (4, 4, 1)).repeat(3, axis=2)
    picture = stage.image(heights, colorspace="Non-Color", is_float=False)

    def bump(height, inputs=None, **settings):
        return lambda kit: kit.out("Bump", {"Height": height(kit), "Distance": 0.05} | (inputs or {}), **settings)

    def noise(kit):
        return kit.out("TexNoise", {"Scale": 3, "Detail": 0})

    def stacked(kit):
        return bump(lambda kit: kit.a, {"Normal": bump(noise)(kit)})(kit)

    cases = [
        ("noise", bump(noise, {"Distance": 0.2})),
        ("inverted and weakened", bump(lambda kit: kit.a, {"Strength": 0.4, "Distance": 0.3}, invert=True)),
        ("position", bump(lambda kit: kit.math("SINE", kit.out("NewGeometry")), {"Distance": 1})),
        ("image", bump(lambda kit: kit.out("TexImage", image=picture))),
        ("cubic image", bump(lambda kit: kit.out("TexImage", image=picture, interpolation="Cubic"))),
        ("normal", bump(lambda kit: kit.out("TexCoord", output="Normal"), {"Distance": 0.3})),
        ("stacked", stacked),
        case("Bump"),
    ]
    assert_like_cycles(cases, subject=subject, pixels=32)


LAYERS = [
    ("FLOAT", "POINT", "value", 1),
    ("INT", "FACE", "value", 1),
    ("INT8", "POINT", "value", 1),
    ("BOOLEAN", "FACE", "value", 1),
    ("FLOAT2", "CORNER", "vector", 2),
    ("FLOAT_VECTOR", "EDGE", "vector", 3),
    ("FLOAT_COLOR", "POINT", "color", 4),
    ("BYTE_COLOR", "CORNER", "color", 4),
]


def painted(surface, at):
    obj, numbers = stage.plane(1, surface, at, cuts=3), np.random.default_rng(1)
    for kind, domain, field, width in LAYERS:
        layer = obj.data.attributes.new(kind, kind, domain).data
        values = numbers.uniform(0, 1, len(layer) * width)
        layer.foreach_set(field, (values * 2).astype(int).tolist() if kind in ("INT", "INT8", "BOOLEAN") else values)
    obj.data.attributes.default_color_name = "BYTE_COLOR"
    obj["tint"], obj["amount"], obj.data["of the mesh"], obj["words"] = (0.1, 0.2, 0.3, 0.4), 2, (0.5, 0.7), "text"
    return obj


def test_attributes(scene):
    scene["mood"], scene.view_layers[0]["layer"] = (0.3, 0.6, 0.9), 0.4
    cases = []
    for name in [*(kind for kind, *_ in LAYERS), "missing", "position", "UVMap", "generated"]:
        cases += [case("Attribute", output=output, attribute_name=name) for output in ("Color", "Factor", "Alpha")]
    for name in ("", "FLOAT_COLOR", "missing"):
        cases += every_output("VertexColor", layer_name=name)
    cases += [case("UVMap", uv_map=name) for name in ("", "FLOAT2", "missing")]
    properties = [("OBJECT", name) for name in ("tint", "amount", "of the mesh", "words", "color", "location[0]")]
    for kind, name in [*properties, ("INSTANCER", "tint"), ("VIEW_LAYER", "mood"), ("VIEW_LAYER", "layer")]:
        cases += [case("Attribute", output=output, attribute_type=kind, attribute_name=name) for output in (0, 3)]
    assert_like_cycles(cases, per_material=15, subject=painted, pixels=12)


def test_a_normal_map_on_the_original_of_a_displaced_surface(scene):
    def tilted(surface, at):
        kit, output = Kit(surface), surface.node_tree.nodes["Material Output"]
        stage.connect(output, {"Displacement": kit.out("Displacement", {"Height": "s", "Scale": 0.6})})
        surface.displacement_method = "DISPLACEMENT"
        obj = stage.plane(1, surface, at, cuts=4)
        obj.data.shade_smooth()
        return obj

    assert_like_cycles([case("NormalMap", {0: 0.7, 1: "paint"}, base="ORIGINAL")], subject=tilted)


def subdivided(surface, at):
    obj = stage.box(at, (0.9, 0.9, 0.9), surface)
    obj.modifiers.new("Smooth", "SUBSURF")
    return obj


def lettering(surface, at):
    text = stage.assign(bpy.data.curves.new("Text", "FONT"), body="B", align_x="CENTER", align_y="CENTER", size=1.2)
    text.materials.append(surface)
    return stage.add(text, at)


@pytest.mark.parametrize("subject", [subdivided, lettering])
def test_generated_coordinates_of_evaluated_geometry(scene, subject):
    assert_like_cycles([case("TexCoord")], subject=subject, pixels=32)


def test_generated_coordinates_stay_on_a_deformed_mesh(scene):
    def squashed(surface, at):
        obj = egg(surface, at)
        obj.shape_key_add()
        key = stage.assign(obj.shape_key_add(), value=1)
        for point in key.data:
            point.co.x *= 0.5 + 0.3 * point.co.z
        return obj

    assert_like_cycles([case("TexCoord")], subject=squashed, pixels=32)


def test_islands_and_pointiness(scene):
    def monkey(surface, at):
        bpy.ops.mesh.primitive_monkey_add(size=0.7, location=at, rotation=(-1.3, 0, 0))
        bpy.context.object.data.materials.append(surface)
        return bpy.context.object

    def stretched(kit):
        return kit.math("MULTIPLY_ADD", kit.out("NewGeometry", output="Pointiness"), 10, -5)

    cases = [case("NewGeometry", output="Random Per Island"), ("Pointiness", stretched)]
    assert_like_cycles(cases, subject=monkey, pixels=48)
