"""A small scene with most kinds of data in it, and an edit for each kind. Each edit takes a random.Random."""

import bpy
import numpy as np

from support import rendering, stage
from support.settings import SUBJECT

SIZE = (64, 48)
EDITS = {}


def build(quality="DRAFT"):
    stage.resize(*SIZE)
    stage.plane(8, stage.principled((0.6, 0.6, 0.6), 0.15), name="Floor")
    stage.box((1.6, 0.8, 0.9), (0.3, 3, 2), stage.principled((0.9, 0.1, 0.1)), name="Wall")
    surface = stage.assign(stage.principled((0.2, 0.7, 0.3), 0.3), name=SUBJECT)
    subject = stage.ball((0, 0, 0.65), 0.8, surface, segments=16, name=SUBJECT)
    subject.data.attributes.new("Painted", "FLOAT", "POINT").data.foreach_set(
        "value", [0.3] * len(subject.data.vertices)
    )
    stage.box((-1.3, -0.6, 0.3), (0.6,) * 3, stage.principled((0.2, 0.3, 0.9)), name="Box")
    stage.light("SUN", 3, (-4, -2, 4), angle=0.1).name = "Sun"
    stage.light("POINT", 60, (0.8, -1.5, 1.5), color=(1, 0.6, 0.3), shadow_soft_size=0.1).name = "Lamp"
    stage.sky((0.2, 0.25, 0.35))
    stage.camera((-1.5, -5, 2.2), (0, 0, 0.6))
    rendering.use_penumbra(quality, gi__resolution=16, sampling__render=2, sampling__viewport=2)


def edit(function):
    EDITS[function.__name__] = function
    return function


def _object(name):
    return bpy.data.objects[name]


def _principled(name):
    return _object(name).active_material.node_tree.nodes["Principled BSDF"]


def _color(random):
    return random.random(), random.random(), random.random()


def _flip(owner, name):
    setattr(owner, name, not getattr(owner, name))


def _picture(random):
    pixels = np.random.default_rng(random.getrandbits(32)).uniform(0, 1, (4, 4, 3))
    return stage.image(pixels, "Picture")


@edit
def move(random):
    stage.assign(_object("Box"), location=(random.uniform(-2, -1), -0.6, 0.3), rotation_euler=(0, 0, random.random()))


@edit
def move_out_of_bounds(random):
    _object("Wall").location.z = random.uniform(0.9, 3)


@edit
def mirror(_):
    _object("Box").scale.x *= -1


@edit
def reshape(random):
    mesh = _object("Wall").data
    random.choice(mesh.vertices).co *= random.uniform(0.5, 1.5)
    mesh.update()


@edit
def modifier(_):
    modifiers = _object("Box").modifiers
    modifiers.clear() if modifiers else modifiers.new("Smooth", "SUBSURF")


@edit
def add_or_delete(random):
    if "Extra" in bpy.data.objects:
        bpy.data.objects.remove(_object("Extra"))
    else:
        stage.add(_object("Box").data, (random.uniform(-1, 1), -1.5, 0.2), scale=(0.4,) * 3, name="Extra")


@edit
def instance(random):
    if "Instancer" not in bpy.data.objects:
        collection = bpy.data.collections.new("Parts")
        collection.objects.link(bpy.data.objects.new("Part", _object("Box").data))
        stage.add(None, name="Instancer", instance_type="COLLECTION", instance_collection=collection)
    stage.assign(_object("Instancer"), location=(-1, 1.5, random.uniform(0.3, 1)), scale=(0.5,) * 3)


@edit
def hide(_):
    _object("Wall").hide_set(not _object("Wall").hide_get())


@edit
def ray_visibility(random):
    _flip(_object(SUBJECT), f"visible_{random.choice(['camera', 'shadow', 'diffuse', 'glossy'])}")


@edit
def holdout(_):
    _flip(_object("Box"), "is_holdout")


@edit
def object_color(random):
    stage.connect(
        _principled("Box"), {"Base Color": stage.node(_object("Box").active_material, "ObjectInfo").outputs[1]}
    )
    _object("Box").color = (*_color(random), 1)


@edit
def slider(random):
    stage.connect(_principled("Wall"), {"Base Color": _color(random), "Roughness": random.uniform(0.05, 0.9)})


@edit
def other_material(random):
    _object("Wall").active_material = stage.principled(_color(random))


@edit
def emission(random):
    stage.connect(_principled("Box"), {"Emission Color": _color(random), "Emission Strength": random.uniform(1, 5)})


@edit
def alpha(random):
    stage.connect(_principled(SUBJECT), {"Alpha": random.uniform(0.2, 0.8)})


@edit
def glass(random):
    stage.connect(_principled(SUBJECT), {"Transmission Weight": 1, "IOR": random.uniform(1.1, 1.8)})


@edit
def culling(_):
    _flip(_object("Wall").active_material, "use_backface_culling")


@edit
def image(random):
    """The first gives the floor an image, and later ones paint on it."""
    material = _object("Floor").active_material
    if texture := material.node_tree.nodes.get("Image Texture"):
        texture.image.pixels[:32] = [random.random() for _ in range(32)]
        texture.image.update()
        texture.image.update_tag()
    else:
        texture = stage.node(material, "TexImage", image=_picture(random))
        stage.connect(_principled("Floor"), {"Base Color": texture.outputs[0]})


@edit
def volume(random):
    if "Cloud" not in bpy.data.objects:
        material = stage.principled()
        material.node_tree.links.clear()
        output = material.node_tree.nodes["Material Output"]
        stage.connect(output, {"Volume": stage.node(material, "VolumeScatter", name="Scatter").outputs[0]})
        stage.box((0, 0, 1), (2, 2, 2), material, name="Cloud")
    stage.connect(_object("Cloud").active_material.node_tree.nodes["Scatter"], {"Density": random.uniform(0.1, 0.6)})


@edit
def turn_sun(random):
    _object("Sun").rotation_euler = random.uniform(0.2, 1), random.uniform(-1, 1), 0


@edit
def lamp(random):
    stage.assign(_object("Lamp").data, energy=random.uniform(20, 200), color=_color(random))
    _object("Lamp").location.x = random.uniform(-1, 1)


@edit
def lamp_type(random):
    data = _object("Lamp").data
    data.type = random.choice([each for each in ("POINT", "SPOT", "AREA") if each != data.type])


@edit
def lamp_shadow(_):
    _flip(_object("Sun").data, "use_shadow")


@edit
def lamp_pattern(random):
    data = _object("Lamp").data
    pattern = stage.node(data, "TexChecker", {"Color1": _color(random)})
    stage.connect(data.node_tree.nodes["Emission"], {"Color": pattern.outputs[0]})


@edit
def light_linking(random):
    collection = bpy.data.collections.new("Linked")
    collection.objects.link(_object(random.choice(["Floor", "Wall", SUBJECT])))
    setattr(_object("Lamp").light_linking, f"{random.choice(['receiver', 'blocker'])}_collection", collection)


@edit
def world_color(random):
    background = bpy.context.scene.world.node_tree.nodes["Background"]
    stage.connect(background, {"Color": _color(random), "Strength": random.uniform(0.1, 0.6)})


@edit
def world_image(random):
    stage.environment(_picture(random))


@edit
def probe_volume(random):
    volume = bpy.data.objects.get("Probes") or stage.add(bpy.data.lightprobes.new("Probes", "VOLUME"), (0, 0, 1))
    volume.scale = (random.uniform(0.6, 1.5),) * 3


@edit
def film(random):
    scene = bpy.context.scene
    _flip(scene.render, "film_transparent")
    scene.render.filter_size, scene.view_settings.exposure = random.uniform(0.3, 2), random.uniform(-1, 1)


@edit
def frame(random):
    box, scene = _object("Box"), bpy.context.scene
    for number in (1, 9):
        box.delta_location.y = number / 9
        box.keyframe_insert("delta_location", frame=number)
    scene.frame_current = (scene.frame_current + random.randint(1, 5)) % 9
