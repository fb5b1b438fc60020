"""Whole trees: their structure, their size, animation, worlds and lights."""

import random

import bpy
import numpy as np
import pytest

from penumbra.addon.materials import compile_material
from penumbra.addon.materials.builder import Environment
from penumbra.addon.settings import MaterialSettings
from penumbra.tools import node_table
from support import rendering, stage
from support.swatches import TOLERANCE, Kit, assert_like_cycles, case, keep_picture, modes, pixel_centres

# Nodes and the modes to draw from. White Noise is left out, as it would magnify the last bit of its input.
RANDOM_NODES = {
    "Math": ("operation", "use_clamp"),
    "VectorMath": ("operation",),
    "MixRGB": ("blend_type",),
    "Mix": ("blend_type", "clamp_factor"),
    "MapRange": ("data_type", "interpolation_type", "clamp"),
    "Mapping": ("vector_type",),
    "VectorRotate": ("rotation_type", "invert"),
    "SeparateColor": ("mode",),
    "CombineColor": ("mode",),
    "HueSaturation": (),
    "BrightContrast": (),
    "Invert": (),
    "Gamma": (),
    "Clamp": ("clamp_type",),
    "ValToRGB": (),
    "TexGradient": ("gradient_type",),
    "TexChecker": (),
    "TexMagic": (),
    "TexWave": ("wave_type", "wave_profile"),
    "TexNoise": ("noise_dimensions",),
}


def random_graph(seed):
    def build(kit):
        choose = random.Random(seed)
        sockets = [kit.p, kit.paint, kit.wide]
        for _ in range(7):
            kind = choose.choice(list(RANDOM_NODES))
            node = kit.node(kind, **choose.choice(modes(kind, *RANDOM_NODES[kind])))
            node.mute = choose.random() < 0.08
            inputs = [each for each in node.inputs if each.enabled]
            for index, socket in enumerate(inputs):
                if index == 0 or choose.random() < 0.5:
                    kit.owner.node_tree.links.new(sockets[-1] if index == 0 else choose.choice(sockets), socket)
                elif socket.type == "VALUE":
                    socket.default_value = choose.uniform(0.1, 1.3)
            sockets.append(choose.choice([each for each in node.outputs if each.enabled]))
        return kit.vector_math("ADD", sockets[-1], sockets[-4])

    return f"seed {seed}", build


def test_random_graphs(scene):
    assert_like_cycles([random_graph(seed) for seed in range(25)], per_material=5)


def group(socket_type):
    """Doubles its input, in a group within a group."""

    def wrap(fill):
        tree = bpy.data.node_groups.new("Group", "ShaderNodeTree")
        tree.interface.new_socket("In", in_out="INPUT", socket_type=socket_type)
        tree.interface.new_socket("Out", in_out="OUTPUT", socket_type="NodeSocketColor")
        node = fill(tree)
        tree.links.new(tree.nodes.new("NodeGroupInput").outputs[0], node.inputs[0])
        tree.links.new(node.outputs[0], tree.nodes.new("NodeGroupOutput").inputs[0])
        return tree

    def doubling(tree):
        return stage.connect(stage.assign(tree.nodes.new("ShaderNodeVectorMath"), operation="SCALE"), {"Scale": 2})

    return wrap(lambda tree: stage.assign(tree.nodes.new("ShaderNodeGroup"), node_tree=wrap(doubling)))


def test_groups_muting_reroutes_and_conversions(scene):
    def rerouted(kit):
        return stage.connect(kit.owner.node_tree.nodes.new("NodeReroute"), {0: kit.paint}).outputs[0]

    def muted_link(kit):
        node = kit.node("Invert", {1: "paint"})
        node.inputs[1].links[0].is_muted = True
        return node.outputs[0]

    def constant(kind, value):
        def build(kit):
            output = stage.assign(kit.node(kind).outputs[0], default_value=value)
            return kit.vector_math("ADD", kit.out("TexGradient", {0: output}), output)

        return kind, build

    kinds = ("Float", "Int", "Bool", "Vector", "Color")
    cases = [case("Group", {0: "p"}, node_tree=group(f"NodeSocket{kind}")) for kind in kinds]
    cases += [case("Group", {0: 0.3}, node_tree=group("NodeSocketFloat")), case("Invert", {1: "paint"}, mute=True)]
    cases += [
        ("reroute", rerouted),
        ("muted link", muted_link),
        constant("Value", 0.3),
        constant("RGB", (0.6, 0, 1, 1)),
    ]
    cases += [("colour to number", lambda kit: kit.math("ADD", kit.out("Invert", {1: "paint"}), 0))]
    cases += [("vector to number", lambda kit: kit.math("ADD", "p", 0))]
    assert_like_cycles(cases, per_material=13)


def test_keyframes_drivers_and_scene_time(scene):
    def keyframed(kit):
        socket = kit.node("Math", {0: "a"}).inputs[1]
        for frame, value in ((1, 0), (11, 1.5)):
            stage.assign(socket, default_value=value).keyframe_insert("default_value", frame=frame)
        return socket.node.outputs[0]

    def driven(kit):
        socket = kit.node("Value").outputs[0]
        socket.driver_add("default_value").driver.expression = "frame / 4"
        return socket

    def time(output):
        return lambda kit: kit.owner.node_tree.nodes.new("GeometryNodeInputSceneTime").outputs[output]

    scene.frame_set(5)
    assert_like_cycles([("keyframed", keyframed), ("driven", driven), ("seconds", time(0)), ("frame", time(1))])


def test_each_frame_of_an_animation_is_current(scene, tmp_path):
    """One render of several frames keeps its compiled trees, unless they depend on what changed."""
    empty = stage.add(None)
    for frame in (1, 3):
        stage.assign(empty, location=(0, 0, -0.1 * frame)).keyframe_insert("location", frame=frame)
        scene["mood"] = 0.2 * frame
        scene.keyframe_insert('["mood"]', frame=frame)
    signals = [
        lambda kit: kit.out("SeparateXYZ", {0: kit.out("TexCoord", output="Object", object=empty)}, "Z"),
        lambda kit: kit.out("Attribute", attribute_type="VIEW_LAYER", attribute_name="mood"),
        lambda kit: kit.owner.node_tree.nodes.new("GeometryNodeInputSceneTime").outputs["Frame"],
    ]
    for index, signal in enumerate(signals):
        surface = stage.material(lambda new, signal=signal: Kit(new).out("Emission", {0: signal(Kit(new))}))
        stage.plane(1, surface, (index - 1, 0, 0))
    stage.top_camera(3)
    stage.resize(24, 8)
    rendering.use_direct_only("DRAFT")
    stage.assign(scene, frame_end=3, frame_step=2).render.filepath = str(tmp_path / "#")
    scene.render.image_settings.file_format = "OPEN_EXR"
    bpy.ops.render.render(animation=True)
    for frame in (1, 3):
        shown = rendering.read(tmp_path / f"{frame}.exr")[4, 4::8, 0]
        assert shown == pytest.approx([0.1 * frame, 0.2 * frame, frame], abs=0.005)


def test_repeat_zones_and_menus(scene):
    def repeated(kit):
        nodes = kit.owner.node_tree.nodes
        start, end = nodes.new("GeometryNodeRepeatInput"), nodes.new("GeometryNodeRepeatOutput")
        start.pair_with_output(end)
        end.repeat_items.clear()
        end.repeat_items.new("FLOAT", "Value")
        stage.connect(start, {"Iterations": 3, "Value": kit.a})
        return stage.connect(end, {"Value": kit.math("COSINE", start.outputs["Value"])}).outputs["Value"]

    def chosen(kit):
        menu = kit.owner.node_tree.nodes.new("GeometryNodeMenuSwitch")
        return stage.connect(menu, {"Menu": "B", "A": kit.paint, "B": kit.ink}).outputs[0]

    assert_like_cycles([("repeat", repeated), ("menu", chosen)])


def test_another_working_colour_space(scene):
    bpy.ops.wm.set_working_color_space(working_space="ACEScg")
    try:
        cases = [case("RGBToBW", {0: "paint"}), case("Blackbody", {0: 2500}), case("Wavelength", {0: 510})]
        cases += [case("TexSky", sky_type="PREETHAM")]
        assert_like_cycles(cases)
    finally:
        bpy.ops.wm.set_working_color_space(working_space="Linear Rec.709")


@pytest.mark.parametrize(
    ("kind", "settings", "problem"),
    [
        ("TexIES", {"mode": "EXTERNAL", "filepath": __file__}, "IES profile could not be read"),
        ("TexImage", {"image": "//gone.png"}, "gone.png"),
    ],
)
def test_a_warning_names_the_material_and_the_node(scene, gpu_context, kind, settings, problem):
    if "image" in settings:
        settings = {"image": stage.assign(bpy.data.images.new("Gone", 1, 1), source="FILE", filepath=settings["image"])}
    material = stage.material(lambda new: Kit(new).out("Emission", {0: Kit(new).out(kind, name="Culprit", **settings)}))
    (warning,) = compile_material(material, MaterialSettings(), Environment(scene)).warnings
    assert warning.startswith('Material "Material", node "Culprit"') and problem in warning


def test_numbers_are_not_part_of_the_code(scene, gpu_context):
    def compiled(value):
        def surface(new):
            kit = Kit(new)
            color = kit.out("TexNoise", {"Scale": value, "Distortion": value - 1})
            for _ in range(40):  # more constants than the uniform block takes
                color = kit.vector_math("ADD", color, (value, 0, 0))
            return kit.out("Emission", {0: kit.out("ValToRGB", {0: color})})

        return compile_material(stage.material(surface), MaterialSettings(), Environment(scene))

    first, same, other = compiled(1), compiled(1), compiled(2)
    assert first.code == other.code
    assert first.fingerprint == same.fingerprint != other.fingerprint


def test_a_chain_of_a_thousand_nodes(scene):
    """Three levels of groups, ten in each: Blender takes half a minute to link as many in one tree."""

    def ten_of(add):
        tree = bpy.data.node_groups.new("Chain", "ShaderNodeTree")
        for side in ("INPUT", "OUTPUT"):
            tree.interface.new_socket("Value", in_out=side, socket_type="NodeSocketFloat")
        value = tree.nodes.new("NodeGroupInput").outputs[0]
        for _ in range(10):
            value = stage.connect(add(tree.nodes), {0: value}).outputs[0]
        stage.connect(tree.nodes.new("NodeGroupOutput"), {0: value})
        return lambda nodes: stage.assign(nodes.new("ShaderNodeGroup"), node_tree=tree)

    def step(nodes):
        return stage.connect(stage.assign(nodes.new("ShaderNodeMath"), operation="MULTIPLY_ADD"), {1: 0.999, 2: 0.001})

    add = ten_of(ten_of(ten_of(step)))
    assert_like_cycles([("chain", lambda kit: stage.connect(add(kit.owner.node_tree.nodes), {0: kit.a}).outputs[0])])


def test_names_stay_out_of_glsl(scene):
    name = 'a "b"\n*/ #error 日本'

    def named(surface, at):
        obj = stage.plane(1, surface, at)
        obj.data.uv_layers[0].name = obj.name = surface.name = name
        obj[name] = 0.7
        return obj

    cases = [case("UVMap", uv_map=name), case("TexImage", image=stage.image(np.full((2, 2, 3), 0.4), name))]
    cases += [case("Attribute", attribute_name=name, attribute_type=kind) for kind in ("GEOMETRY", "OBJECT")]
    assert_like_cycles(cases, subject=named)


def test_coordinates_and_textures_in_a_world(scene):
    kit = Kit(scene.world)
    picture = stage.image(np.random.default_rng(1).uniform(0, 1, (4, 8, 3)))
    signals = [each for kind in ("TexCoord", "NewGeometry") for each in kit.node(kind).outputs]
    signals = [each for each in signals if each.name not in ("Tangent", "Parametric")]
    signals += [kit.out("TexChecker"), kit.out("TexEnvironment", image=picture), kit.out("LightPath")]
    # Each gets a band of the frame.
    band = kit.math("MULTIPLY", kit.out("SeparateXYZ", {0: kit.out("TexCoord", output="Window")}), len(signals))
    shown = signals[0]
    for index, signal in enumerate(signals):
        shown = kit.out("MixRGB", {0: kit.math("GREATER_THAN", band, index), 1: shown, 2: signal})
    stage.sky(kit.shown(shown))
    scene.world.cycles.sampling_method = "NONE"
    stage.camera((1, 2, 3), (4, 1, 2), lens=20)
    stage.resize(8 * len(signals), 64)
    ours, reference = pixel_centres()
    keep_picture(ours - 2, reference - 2)
    errors = np.abs(ours - reference)[..., :3].reshape(64, len(signals), 8, 3).mean(axis=(0, 2, 3))
    assert not [(each.name, error) for each, error in zip(signals, errors, strict=True) if error > TOLERANCE]


@pytest.mark.parametrize("kind", ["SINGLE_SCATTERING", "MULTIPLE_SCATTERING"])
def test_the_skys_sun_is_seen_and_gives_light(scene, kind):
    sky = stage.node(scene.world, "TexSky", sky_type=kind, sun_elevation=0.6, sun_rotation=0.5, sun_intensity=0.7)
    stage.sky(sky.outputs[0]).inputs["Strength"].default_value = 0.01
    stage.plane(4)
    stage.top_camera(2)
    stage.resize(16, 16)
    assert rendering.direct_only()[..., :3].mean() == pytest.approx(rendering.cycles(64)[..., :3].mean(), rel=0.05)
    stage.camera((0, 0, 1), (np.sin(0.5) * np.cos(0.6), np.cos(0.5) * np.cos(0.6), 1 + np.sin(0.6)), lens=2500)
    assert rendering.relative_error(*pixel_centres()) < 0.02


@pytest.mark.parametrize("kind", ["SPOT", "POINT"])
def test_a_texture_in_a_light(scene, kind):
    lamp = stage.light(kind, 100, (0, 0, 2), shadow_soft_size=0, **({"spot_size": 1.8} if kind == "SPOT" else {}))
    kit = Kit(lamp.data)
    pattern = kit.out("TexMagic", {0: kit.out("TexCoord", output="Normal"), "Scale": 1})
    stage.connect(lamp.data.node_tree.nodes["Emission"], {"Color": pattern})
    stage.plane(4)
    stage.top_camera(3)
    ours, reference = rendering.direct_only(), rendering.cycles(16)
    keep_picture(ours, reference)
    assert rendering.relative_error(ours, reference) < 0.03


def test_the_manuals_table_is_current():
    assert node_table.PAGE.read_text(encoding="utf-8") == node_table.page(), "run tools/checkout.py node_table"
