"""What real files hold: libraries, odd names, scatters, and things that are missing or broken."""

import contextlib

import bpy
import numpy as np
import pytest

from penumbra.addon.materials import TRANSLATORS
from penumbra.addon.materials.registry import Translator
from support import rendering, stage

MAGENTA = (1, 0, 1)


def colors(image):
    return image[4, 4::8, :3]


def linked_paint(path):
    with bpy.data.libraries.load(str(path), link=True) as (_, wanted):
        wanted.materials = ["Paint"]
    return wanted.materials[0]


def test_linked_overridden_and_local_materials_of_one_name_keep_their_own_drivers(scene, tmp_path):
    tints = np.array([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (0, 1, 1)])
    for index, tint in enumerate(tints[:4]):
        paint = stage.assign(stage.emission(tint), name="Paint")
        paint["gain"] = 1.0
        paint.property_overridable_library_set('["gain"]', True)
        driver = paint.node_tree.nodes["Emission"].inputs["Strength"].driver_add("default_value").driver
        stage.assign(driver.variables.new(), name="gain").targets[0].id_type = "MATERIAL"
        stage.assign(driver.variables[0].targets[0], id=paint, data_path='["gain"]')
        driver.expression = "gain * frame"
        bpy.data.libraries.write(str(tmp_path / f"{index}.blend"), {paint})
        bpy.data.materials.remove(paint)
    paints = [linked_paint(tmp_path / f"{index}.blend") for index in range(4)]
    stage.row_of([*paints, stage.assign(stage.emission(tints[4]), name="Paint")])
    paints[2].override_create(remap_local_usages=True)
    paints[3].make_local()
    rendering.direct_only("DRAFT")
    scene.frame_end, scene.render.filepath = 2, str(tmp_path / "#")
    bpy.ops.render.render(animation=True)
    for frame in (1, 2):
        expected = tints * np.array([frame] * 4 + [1])[:, None]
        assert colors(rendering.read(tmp_path / f"{frame}.exr")) == pytest.approx(expected, abs=1e-3)


def test_objects_meshes_and_images_of_one_name_stay_apart(scene, tmp_path):
    tints = [(1, 0, 0), (0, 1, 0)]
    for index, tint in enumerate(tints):
        surface = stage.emission()
        texture = stage.node(surface, "TexImage", image=stage.image(np.full((2, 2, 3), tint)))
        stage.connect(surface.node_tree.nodes["Emission"], {"Color": texture.outputs[0]})
        prop = stage.plane(1, surface, name="Prop")
        for vertex in prop.data.vertices:
            vertex.co.x += index - 0.5
        bpy.data.libraries.write(str(tmp_path / f"{index}.blend"), {prop})
        stage.clear((16, 8))
    for index in range(2):
        with bpy.data.libraries.load(str(tmp_path / f"{index}.blend"), link=True) as (_, wanted):
            wanted.objects = ["Prop"]
        bpy.context.scene.collection.objects.link(wanted.objects[0])
    stage.top_camera(2)
    assert colors(rendering.direct_only("DRAFT")) == pytest.approx(np.array(tints), abs=1e-3)


@pytest.mark.parametrize("name", ["a\"b'c\\", "two\nlines */ #error", "材料 مادة 🎨", "{0} %s"])
def test_any_name_is_only_a_name(scene, tmp_path, name):
    """Of objects, meshes, materials, lights, worlds, layers, attributes, UV maps and files."""
    path = tmp_path / (name.replace("/", "").replace("\\", "") + ".png")
    stage.image(np.full((2, 2, 3), (1, 1, 0)), is_float=False).save(filepath=str(path))
    picture = bpy.data.images.load(str(path))
    surfaces = [stage.assign(stage.emission(), name=name) for _ in range(3)]
    sources = [
        stage.node(surfaces[0], "Attribute", attribute_name=name),
        stage.node(surfaces[1], "UVMap", uv_map=name),
        stage.node(surfaces[2], "TexImage", image=picture),
    ]
    for surface, source in zip(surfaces, sources, strict=True):
        stage.connect(surface.node_tree.nodes["Emission"], {"Color": source.outputs[0]})
    squares = stage.row_of(surfaces)
    squares[0].data.attributes.new(name, "FLOAT_COLOR", "POINT").data.foreach_set("color", [0, 0, 1, 1] * 4)
    squares[1].data.uv_layers.new(name=name).data.foreach_set("uv", [0.25, 0.75] * 4)
    stage.light("SUN", 1, (0, 0, 1))
    for block in (*scene.objects, *(it.data for it in scene.objects), scene, scene.world, scene.view_layers[0]):
        block.name = name
    expected = np.array([(0, 0, 1), (0.25, 0.75, 0), (1, 1, 0)])
    assert colors(rendering.penumbra("DRAFT")) == pytest.approx(expected, abs=2e-3)
    assert not rendering.warnings()


def test_cards_scattered_from_a_hidden_source_turn_to_a_moving_camera(scene, tmp_path):
    card = stage.plane(1, stage.emission(), hide_render=True, hide_viewport=True)
    tree = bpy.data.node_groups.new("Scatter", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")

    def node(kind, inputs, **values):
        return stage.connect(stage.assign(tree.nodes.new(kind), **values), inputs).outputs

    eye = node("GeometryNodeObjectInfo", {0: node("GeometryNodeInputActiveCamera", {})[0]})
    points = node("GeometryNodeMeshLine", {"Count": 3, "Start Location": (0, 0, -1.5), "Offset": (0, 0, 1.5)})[0]
    source = node("GeometryNodeObjectInfo", {0: card, "As Instance": True})["Geometry"]
    cards = node("GeometryNodeInstanceOnPoints", {"Points": points, "Instance": source, "Rotation": eye["Rotation"]})
    node("NodeGroupOutput", {0: cards[0]})
    stage.plane().modifiers.new("Scatter", "NODES").node_group = tree
    stage.resize(48, 48)
    camera = stage.camera((0, -9, 0), type="ORTHO", ortho_scale=6)
    camera.parent = stage.add(None)
    camera.parent.driver_add("rotation_euler", 2).driver.expression = "frame"
    rendering.direct_only("DRAFT", sampling__smooth_draft=False)
    scene.frame_end, scene.render.filepath = 3, str(tmp_path / "#")
    bpy.ops.render.render(animation=True)
    for frame in (1, 2, 3):
        assert rendering.read(tmp_path / f"{frame}.exr")[..., 0].sum() == pytest.approx(3 * 8 * 8)


def test_an_old_file_without_a_world_materials_or_uvs(scene):
    textured = stage.emission()
    texture = stage.node(textured, "TexImage", image=stage.image(np.full((2, 2, 3), 0.5)))
    stage.connect(textured.node_tree.nodes["Emission"], {"Color": texture.outputs[0]})
    no_uvs, empty_slot, no_slot = stage.row_of([textured, None, None])
    no_uvs.data.uv_layers.remove(no_uvs.data.uv_layers[0])
    empty_slot.data.materials[0] = None
    no_slot.data.materials.clear()
    scene.world = None
    stage.light("SUN", np.pi, (0, 0, 1))
    assert colors(rendering.penumbra("DRAFT"))[:, 0] == pytest.approx([0.5, 0.8, 0.8], abs=0.01)


def test_a_missing_image_is_magenta_and_named_with_its_path(scene, tmp_path):
    lost = stage.assign(bpy.data.images.new("Bark", 1, 1), source="FILE", filepath=str(tmp_path / "bark.png"))
    surface = stage.assign(stage.emission(), name="Trunk")
    stage.connect(
        surface.node_tree.nodes["Emission"], {"Color": stage.node(surface, "TexImage", image=lost).outputs[0]}
    )
    stage.row_of([surface])
    assert colors(rendering.penumbra("DRAFT"))[0] == pytest.approx(MAGENTA)
    (notice,) = rendering.warnings()
    assert [word for word in ('"Trunk"', '"Bark"', lost.filepath) if word not in notice] == []


def busy_scene():
    """It gives work to most effects. Returns the settings that turn those on."""
    stage.plane(8)
    stage.ball((-1, 0, 0.7), 0.7, stage.principled(roughness=0.1, Metallic=1), segments=16)
    stage.box((1, 0, 0.5), surface=stage.emission((1, 0.5, 0.2), 3))
    stage.light("SUN", 2, (3, -1, 4))
    stage.sky((0.2, 0.2, 0.2))
    stage.camera((0, -6, 3))
    effects = ("lines", "bloom", "flare", "exposure", "volumes__height_fog")
    return {"sampling__render": 2, **{f"{name}__enabled": True for name in effects}}


def _vertex_at(value):
    def add():
        stage.plane(1, at=(0, -1, 1)).data.vertices[0].co.x = value

    return add


WRECKS = {
    "zero scale": lambda: stage.box((0, -1, 1), (0, 0, 0), stage.emission()),
    "no faces": lambda: stage.add(bpy.data.meshes.new("Wire")).data.from_pydata([(0, 0, 0), (1, 0, 1)], [(0, 1)], []),
    "no vertices": lambda: stage.add(bpy.data.meshes.new("Nothing")),
    "faces without an area": lambda: stage.plane(0, stage.emission(), (0, -1, 1)),
    "a NaN vertex": _vertex_at(np.nan),
    "a vertex that has flown off": _vertex_at(1e30),
    "an object that has flown off": lambda: stage.box((1e30, -1, 1)),
    "a lamp that has flown off": lambda: stage.assign(stage.light("POINT", 10, (0, -1, 2)), location=(1e30, 0, 2)),
    "a NaN place": lambda: stage.box((np.nan, -1, 1)),
    "a lamp at a NaN place": lambda: stage.assign(stage.light("POINT", 10, (0, -1, 2)), location=(np.nan, 0, 2)),
    "a sun at a NaN angle": lambda: stage.assign(stage.light("SUN", 0.001, (0, -1, 2)), rotation_euler=(np.nan, 0, 0)),
    "a lamp of zero scale": lambda: stage.assign(stage.light("AREA", 0.001, (0, -1, 2)), scale=(0, 0, 0)),
    "a spot of zero scale": lambda: stage.assign(stage.light("SPOT", 0.001, (0, -1, 2)), scale=(0, 0, 0)),
    "a probe volume of zero scale": lambda: stage.add(bpy.data.lightprobes.new("Probe", "VOLUME"), scale=(0, 0, 0)),
}


@pytest.mark.sweep
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", WRECKS)
def test_a_wreck_spoils_no_effect(scene, name):
    whole = rendering.penumbra(**busy_scene())
    WRECKS[name]()
    image = rendering.render()
    assert np.isfinite(image).all()
    assert np.median(np.abs(image - whole)[..., :3]) < 0.02 * whole[..., :3].mean()


def test_every_effect_looks_the_same_kilometres_from_the_origin(scene):
    near = rendering.penumbra(**busy_scene())
    for obj in scene.objects:
        obj.delta_location = (4_000, -2_500, 300)
    scene.penumbra.volumes.height_fog.base_height = 300
    assert rendering.relative_error(rendering.render(), near) < 0.02


def test_a_normal_map_without_uvs_leaves_the_surface_flat(scene):
    surface = stage.diffuse()
    normal = stage.node(surface, "NormalMap", {"Color": (0.5, 0.5, 1)}).outputs[0]
    stage.connect(surface.node_tree.nodes["Diffuse BSDF"], {"Normal": normal})
    (square,) = stage.row_of([surface])
    square.data.uv_layers.remove(square.data.uv_layers[0])
    stage.light("SUN", np.pi, (0, 0, 1))
    assert colors(rendering.penumbra("DRAFT"))[0] == pytest.approx(0.8, abs=0.01)


def test_a_shape_key_that_first_moves_on_a_late_frame(scene, tmp_path):
    """Among enough small meshes of one material to be drawn merged."""
    square = stage.row_of([stage.emission()] * 24)[5]
    square.shape_key_add()
    key = square.shape_key_add()
    key.data.foreach_set("co", np.ravel([np.array(point.co) / 2 for point in key.data]))
    for frame, key.value in ((11, 0), (12, 1)):
        key.keyframe_insert("value", frame=frame)
    rendering.penumbra("DRAFT", sampling__smooth_draft=False)
    scene.frame_end, scene.render.filepath = 13, str(tmp_path / "#")
    bpy.ops.render.render(animation=True)
    areas = [rendering.read(tmp_path / f"{frame}.exr")[:, 40:48, 0].sum() for frame in range(1, 14)]
    assert areas == [64] * 11 + [16] * 2


def contents(struct, seen):
    """Every value that can be reached from a data-block without passing through another."""
    found = {}
    for name, declared in struct.bl_rna.properties.items():
        if name == "rna_type" or (declared.is_readonly and declared.type not in ("POINTER", "COLLECTION")):
            continue
        value = getattr(struct, name)
        if declared.type not in ("POINTER", "COLLECTION"):
            found[name] = np.array(value).tolist() if getattr(declared, "is_array", False) else value
            continue
        for index, inner in enumerate(value if declared.type == "COLLECTION" else filter(None, [value])):
            if isinstance(inner, bpy.types.ID) and not inner.is_embedded_data:
                found[name, index] = inner.name
            elif name != "depsgraph" and inner not in seen:
                seen.add(inner)
                found[name, index] = contents(inner, seen)
    return found


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # it reads every property
def test_rendering_changes_nothing_in_the_file(scene):
    """With effects that visit other frames, tangents that Blender keeps in the mesh, and tiles that are read apart."""
    rendering.use_penumbra(**busy_scene(), trails__enabled=True, trails__duration=0.1)
    surface, tiles = stage.diffuse(), bpy.data.images.new("Tiles", 4, 4, tiled=True)
    normal = stage.node(surface, "NormalMap", {"Color": stage.node(surface, "TexImage", image=tiles).outputs[0]})
    stage.connect(surface.node_tree.nodes["Diffuse BSDF"], {"Normal": normal.outputs[0]})
    box = stage.box((0, -1, 0.5), surface=surface)
    for frame, box.location.x in ((1, 0), (9, 1)):
        box.keyframe_insert("location", frame=frame)
    scene.render.use_motion_blur = True
    scene.frame_set(5)

    def state():
        kinds = (bpy.data.window_managers, bpy.data.screens, bpy.data.workspaces)
        blocks = set(bpy.data.user_map()).difference(*kinds)
        return {repr(block): contents(block, set()) for block in blocks if block.name != "Render Result"}

    before = state()
    bpy.ops.render.render()
    assert state() == before
    scene.penumbra.bloom.strength = 1
    assert state() != before


def test_a_scene_without_any_light_says_why_it_is_black(scene):
    stage.row_of([stage.diffuse()])
    scene.world = None
    assert not rendering.penumbra("DRAFT")[..., :3].any()
    assert "no light" in rendering.warnings()[0]
    stage.light("SUN", 1, (0, 0, 1))
    assert rendering.render()[..., :3].all()
    assert not rendering.warnings()


def test_a_clear_shadow_catcher_and_passes_of_another_engine_are_named(scene):
    (ground,) = stage.row_of([stage.principled(Alpha=0.5)])
    stage.assign(ground, name="Ground", is_shadow_catcher=True)
    scene.view_layers[0].cycles.use_pass_volume_indirect = True
    rendering.penumbra("DRAFT")
    catcher, passes = rendering.warnings()
    assert '"Ground"' in catcher
    assert passes.endswith(": Volume Indirect")


def test_a_scene_without_a_camera_says_so(scene):
    with pytest.raises(RuntimeError, match=r"(?i)no camera"):
        rendering.penumbra("DRAFT")


def _raises(_node):
    raise KeyError("a socket of some later Blender")


@pytest.mark.parametrize("translate", [_raises, lambda _: {"Color": "not GLSL"}], ids=["Python", "GLSL"])
def test_a_material_that_fails_is_magenta_and_named_and_the_rest_renders(scene, live, monkeypatch, translate):
    monkeypatch.setitem(TRANSLATORS, "ShaderNodeTexChecker", Translator(translate, ""))
    broken = stage.assign(stage.emission(), name="Odd")
    stage.connect(broken.node_tree.nodes["Emission"], {"Color": stage.node(broken, "TexChecker").outputs[0]})
    stage.row_of([broken, stage.emission((0, 1, 0))])
    assert colors(live.render()) == pytest.approx(np.array([MAGENTA, (0, 1, 0)]))
    with contextlib.suppress(RuntimeError):  # a shader that fails also fails the render, so that a farm notices
        rendering.render()
    (notice,) = rendering.warnings()
    assert '"Odd"' in notice
    assert "magenta" in notice
