"""Edits reach the picture, and cost no more than they must."""

import random

import bpy
import numpy as np
import OpenImageIO as oiio
import pytest

from penumbra.addon.device import counters, texture_memory
from penumbra.tools.bench import scenes
from support import rendering, stage
from support.live import Live


def still_life():
    stage.plane(10, stage.principled((0.2, 0.5, 0.2)))
    ball = stage.ball((0, 0, 1), surface=stage.principled((0.8, 0.1, 0.1), 0.3), segments=16, name="Ball")
    box = stage.box((2, 0, 0.5), name="Box", surface=stage.principled())
    tinted = box.active_material.node_tree
    color = tinted.nodes.new("ShaderNodeObjectInfo").outputs["Color"]
    tinted.links.new(color, tinted.nodes["Principled BSDF"].inputs["Base Color"])
    stage.light("SUN", 3, (2, -1, 4)).name = "Sun"
    stage.sky((0.2, 0.2, 0.2))
    stage.camera((0, -7, 3))
    return ball


def work_of(action):
    before = counters.copy()
    action()
    return counters - before


def slider(objects):
    stage.connect(
        objects["Ball"].active_material.node_tree.nodes["Principled BSDF"], {"Roughness": 0.8, "Metallic": 0.6}
    )


def reshape(objects):
    objects["Box"].data.vertices[1].co.z += 1
    objects["Box"].data.update()


def slider_and_object_color(objects):
    slider(objects)
    objects["Box"].color = (0, 0, 1, 1)


# An edit, and how many vertex buffers it may upload.
EDITS = {
    "move": (lambda objects: stage.assign(objects["Ball"], location=(-1, 0, 1)), 0),
    "mirror": (lambda objects: stage.assign(objects["Box"], scale=(-2, 1, 1)), 0),
    "slider": (slider, 0),
    "slider and object colour": (slider_and_object_color, 0),
    "move and object colour": (lambda objects: stage.assign(objects["Box"], location=(2, 1, 1), color=(1, 0, 0, 1)), 0),
    "move and no shadow": (lambda objects: stage.assign(objects["Box"], location=(2, 1, 1), visible_shadow=False), 0),
    "turn the light": (lambda objects: stage.assign(objects["Sun"], rotation_euler=(1, 0, 0)), 0),
    "dim the light": (lambda objects: stage.assign(objects["Sun"].data, energy=1), 0),
    "sky": (lambda _: stage.sky((0.5, 0.1, 0.1)), 0),
    "hide": (lambda objects: objects["Box"].hide_set(True), 0),
    "no shadow": (lambda objects: stage.assign(objects["Ball"], visible_shadow=False), 0),
    "delete": (lambda objects: bpy.data.objects.remove(objects["Ball"]), 0),
    "duplicate": (lambda objects: stage.add(objects["Box"].data, (-2, 0, 0.5)), 0),
    "other material": (lambda objects: stage.assign(objects["Ball"], active_material=stage.principled((0, 0, 1))), 0),
    "reshape": (reshape, 2),
    "modifier": (lambda objects: objects["Box"].modifiers.new("Smooth", "SUBSURF"), 2),
}


@pytest.fixture(scope="module")
def finer_voxels_were_used():
    """What stands alone on a floor gets a second level of voxels. The first such scene compiles their merging."""
    stage.clear()
    still_life()
    bpy.data.objects.remove(bpy.data.objects["Box"])
    rendering.penumbra("DRAFT")


@pytest.mark.usefixtures("finer_voxels_were_used")
@pytest.mark.parametrize("name", EDITS)
def test_an_edit_gives_the_picture_of_a_fresh_render(scene, live, name):
    edit, uploads = EDITS[name]
    still_life()
    before = live.render()
    edit(bpy.data.objects)
    work = work_of(live.render)
    assert (work["vertex uploads"], work["shader compiles"]) == (uploads, 0)
    assert np.abs(live.render() - before).max() > 0.05
    assert np.array_equal(live.render(), Live().render())


@pytest.mark.parametrize("name", ["move", "slider", "turn the light", "dim the light"])
def test_a_drag_reads_no_mesh_and_walks_no_scene(scene, live, name):
    still_life()
    live.render()
    EDITS[name][0](bpy.data.objects)
    work = work_of(live.render)
    assert (work["mesh reads"], work["scene walks"], work["sky captures"]) == (0, 0, 0)
    assert bool(work["shadow tiles"]) == (name in ("move", "turn the light"))


@pytest.mark.parametrize(("keyed", "walks"), [("location", 0), ("color", 1)])
def test_keyed_objects_are_walked_only_if_more_than_their_place_is_keyed(scene, live, keyed, walks):
    still_life()
    box = bpy.data.objects["Box"]
    for frame in (1, 2):
        for path in {"location", keyed}:
            getattr(box, path)[1] = frame - 1
            box.keyframe_insert(path, frame=frame)
    scene.frame_set(1)
    live.render()
    scene.frame_set(2)
    assert work_of(live.render)["scene walks"] == walks
    assert np.array_equal(live.render(), Live().render())


def test_selecting_and_changing_the_scenes_settings_walk_nothing(scene, live):
    stage.light("SUN", 3, (2, -1, 4))
    ball = stage.ball(segments=8)
    stage.camera((0, -7, 3))
    live.render()
    ball.select_set(not ball.select_get())
    scene.penumbra.ao.strength, scene.view_settings.exposure = 2, 1
    assert work_of(live.render)["scene walks"] == 0


def test_a_skinned_figure_is_all_that_is_read_again(gpu_context):
    scene = scenes.walker_in_a_room()
    stage.resize(96, 64)
    rendering.use_direct_only("DRAFT")  # for speed: only the reading of meshes counts here
    live = Live()
    bpy.app.handlers.frame_change_post.append(live.note)
    before = live.render()
    scene.frame_set(5)
    work = work_of(live.render)
    bpy.app.handlers.frame_change_post.remove(live.note)
    assert (work["scene walks"], work["mesh reads"]) == (0, 1)
    assert np.abs(live.render() - before).max() > 0.05
    assert np.array_equal(live.render(), Live().render())


def test_an_image_sequence_plays_without_a_walk(scene, live, tmp_path):
    greys = (0.2, 0.8, 0.4)
    for number, grey in enumerate(greys, start=1):
        oiio.ImageBuf(np.full((2, 2, 3), grey, dtype=np.float32)).write(str(tmp_path / f"shot{number}.exr"))
    tree = stage.plane(20, stage.emission()).active_material.node_tree
    node = tree.nodes.new("ShaderNodeTexImage")
    node.image, node.image_user.frame_duration = bpy.data.images.load(str(tmp_path / "shot1.exr")), 3
    node.image.source = "SEQUENCE"
    tree.links.new(node.outputs[0], tree.nodes["Emission"].inputs["Color"])
    stage.top_camera(4)
    live.render()
    before = counters["scene walks"]
    for frame, grey in enumerate(greys, start=1):
        scene.frame_set(frame)
        assert live.render()[..., :3] == pytest.approx(grey, abs=0.002)
    assert counters["scene walks"] == before


def toggle(owner, name):
    setattr(owner, name, not getattr(owner, name))


def random_edits(scene, chance):
    """Each takes an object."""
    layer, surfaces = scene.view_layers[0], list(bpy.data.materials)
    inner, sun = layer.layer_collection.children[0], bpy.data.objects["Sun"]

    def bend(obj):
        obj.data.vertices[0].co.z = chance.choice((-1, -0.5, 0.5))
        obj.data.update()

    def repaint(_):
        color = chance.choice(surfaces).node_tree.nodes["Principled BSDF"].inputs["Base Color"]
        color.default_value = (chance.random(), 0.5, 0.5, 1)

    def switch_modifier(obj):
        obj.modifiers.clear() if obj.modifiers else obj.modifiers.new("Array", "ARRAY")

    return [
        *(bend, bend, repaint, repaint, switch_modifier),
        lambda obj: stage.assign(obj, location=(chance.uniform(-3, 3), chance.uniform(-1, 1), 1)),
        lambda obj: stage.assign(obj, color=(chance.random(), 0, 0, 1)),
        lambda obj: stage.assign(obj, active_material=chance.choice(surfaces)),
        lambda obj: toggle(obj, chance.choice(("visible_shadow", "visible_camera", "is_holdout", "hide_viewport"))),
        lambda obj: obj.name in layer.objects and obj.hide_set(not obj.hide_get()),
        lambda obj: obj.name in layer.objects and obj.select_set(not obj.select_get()),
        lambda _: toggle(inner, chance.choice(("holdout", "indirect_only", "hide_viewport", "exclude"))),
        lambda _: stage.assign(layer, material_override=chance.choice((None, None, surfaces[0]))),
        lambda _: stage.assign(sun.data, energy=chance.uniform(1, 4)),
        lambda _: toggle(sun, "visible_diffuse"),
        lambda _: stage.assign(scene.penumbra.ao, strength=chance.uniform(1, 2)),
    ]


@pytest.mark.parametrize("seed", range(3))
def test_any_edits_at_once_give_the_picture_of_a_fresh_render(scene, live, seed):
    still_life()
    stage.resize(48, 32)
    rendering.use_direct_only("DRAFT")  # twenty times faster; test_checking.py has such edits with the defaults
    inner = bpy.data.collections.new("Inner")
    scene.collection.children.link(inner)
    for index in range(2):  # they share a mesh with each other, and its contents with the box
        twin = bpy.data.objects.new("Twin", bpy.data.meshes.get("Twin") or bpy.data.objects["Box"].data.copy())
        twin.data.name, twin.location = "Twin", (-2, 2 * index, 0.5)
        inner.objects.link(twin)
    chance, meshes = random.Random(seed), [obj for obj in scene.objects if obj.type == "MESH"]
    edits, patched = random_edits(scene, chance), 0
    for step in range(40):
        for edit in chance.sample(edits, chance.randint(1, 3)):
            edit(chance.choice(meshes))
        patched += not work_of(live.render)["scene walks"]
        assert np.array_equal(live.render(), Live().render()), step
    assert patched >= 5


def test_a_material_that_comes_to_need_uvs_gets_them(scene, live):
    tree = still_life().active_material.node_tree
    before = live.render()
    tree.links.new(tree.nodes.new("ShaderNodeTexCoord").outputs["UV"], tree.nodes["Principled BSDF"].inputs[0])
    assert np.abs(live.render() - before).max() > 0.05
    assert np.array_equal(live.render(), Live().render())


def crowd():
    scenes.stones(400, materials=2)
    scenes.scatter(5000)
    stage.plane(40)
    stage.light("SUN", 3, (2, -1, 4))
    return stage.camera((0, -12, 3))


def test_a_moving_camera_keeps_most_shadow_maps_and_sees_what_a_fresh_one_sees(scene, live):
    camera = crowd()
    rendering.use_direct_only("DRAFT")  # each fresh render would voxelize the crowd
    every_tile, redrawn = work_of(live.render)["shadow tiles"], 0
    for step in range(20):
        camera.rotation_euler.z += 0.01 if step % 10 else 0.5
        redrawn += work_of(live.render)["shadow tiles"]
        if step % 5 == 4:
            assert np.array_equal(live.render(), Live().render()), step
    assert redrawn < 20 * every_tile / 2


def test_textures_stop_growing_while_things_move(scene, live):
    ball = still_life()
    rendering.use_penumbra("DRAFT", gi__resolution=16)
    sizes = []
    for step in range(40):
        ball.location.x, scene.camera.location.z = np.sin(step), 3 + np.cos(step)
        ball.data.vertices[0].co.z += 0.01
        live.render()
        sizes.append(texture_memory.now)
    assert max(sizes[20:]) <= 1.01 * max(sizes[:10])


def test_materials_of_one_shape_share_a_shader(scene):
    still_life()
    rendering.penumbra("DRAFT")
    for index in range(8):
        stage.box(
            (index - 4, 2, 0.3), (0.5,) * 3, stage.principled((index / 8, 0.5, 0.1), index / 8, Metallic=index % 2)
        )
    assert work_of(rendering.render)["shader compiles"] == 0


def test_an_animations_frames_equal_stills(scene, tmp_path):
    ball = still_life()
    ball.shape_key_add()
    key = ball.shape_key_add()
    key.data[0].co.z += 1
    roughness = ball.active_material.node_tree.nodes["Principled BSDF"].inputs["Roughness"]
    box, sun = bpy.data.objects["Box"], bpy.data.objects["Sun"]
    keyed = [(key, "value", 0, 1), (roughness, "default_value", 0.2, 0.9), (box, "hide_render", False, True)]
    keyed += [(sun.data, "energy", 3, 1), (scene.penumbra.ao, "strength", 1, 3), (scene.camera.data, "lens", 50, 40)]
    for start, (owner, name, *values) in enumerate(keyed, start=1):
        for frame, value in enumerate(values, start=start):
            setattr(owner, name, value)
            owner.keyframe_insert(name, frame=frame)
    rendering.direct_only("DRAFT")
    scene.frame_end, scene.render.filepath = 7, str(tmp_path / "#")
    assert work_of(lambda: bpy.ops.render.render(animation=True))["vertex uploads"] == 8
    for frame in range(1, 8):
        scene.frame_set(frame)
        assert np.array_equal(rendering.render(), rendering.read(tmp_path / f"{frame}.exr")), frame
