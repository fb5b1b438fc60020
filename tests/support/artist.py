"""What an artist does in a window while Penumbra renders. Each action takes a random.Random, and may yield.

Nothing here keeps a data-block across a yield, as undo and loading free them.
"""

import time

import bpy
import addon_utils
import bmesh
import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d

from support import in_window, keyboard, stage

ACTIONS = {}
HERO = "Hero"  # it is never deleted or hidden, so there is always something to sculpt and paint


def action(function):
    ACTIONS[function.__name__] = function
    return function


def views():
    return sorted((it for it in in_window.window().screen.areas if it.type == "VIEW_3D"), key=lambda it: it.x)


def operate(operator, *arguments, **options):
    with in_window.inside(views()[0]):
        return operator(*arguments, **options) if operator.poll() else None


def show_rendered():
    for view in views():
        space = view.spaces[0]
        space.overlay.show_overlays = space.show_gizmo = False
        space.show_region_toolbar = space.show_region_tool_header = False
        space.region_3d.view_perspective, space.shading.type = "CAMERA", "RENDERED"


def build_scene():
    scene = bpy.context.scene
    for obj in list(bpy.data.objects):
        bpy.data.objects.remove(obj)
    stage.resize(96, 64)
    stage.assign(scene.render, engine="PENUMBRA", preview_pixel_size="4")
    stage.assign(scene.penumbra.sampling, viewport=1, render=1)
    scene.penumbra.gi.method, scene.penumbra.reflections.enabled, scene.penumbra.bloom.enabled = "NONE", False, True
    canvas = stage.image(np.random.default_rng(1).uniform(0.3, 1, (16, 16, 3)), "Canvas", is_float=False)
    painted = stage.material(
        lambda it: stage.node(it, "BsdfDiffuse", {0: stage.node(it, "TexImage", image=canvas).outputs[0]}).outputs[0]
    )
    stage.ball((0, 0, 1), 1.2, painted, segments=16, name=HERO)
    stage.plane(12, name="Floor")
    for x in (-2, 2):
        box = stage.box((x, 0, 0.5), surface=stage.diffuse((0.8, 0.3, 0.1)))
    for frame in (1, 10):
        box.rotation_euler.z, scene.penumbra.bloom.strength = frame / 10, frame / 30
        box.keyframe_insert("rotation_euler", frame=frame)
        scene.keyframe_insert("penumbra.bloom.strength", frame=frame)
    stage.light("SUN", 4, (2, -3, 4)).name = "Sun"
    stage.camera((0, -7, 3), (0, 0, 0.8), lens=40)
    show_rendered()


def _color(random):
    return random.random(), random.random(), random.random()


def _props():
    return sorted((it for it in bpy.context.scene.objects if it.name.startswith("Mesh")), key=lambda it: it.name)


def _prop(random):
    if not _props():
        stage.box((2, 0, 0.5))
    return random.choice(_props())


def _select(obj):
    operate(bpy.ops.object.mode_set, mode="OBJECT")
    bpy.context.view_layer.update()
    for each in bpy.context.view_layer.objects:
        each.select_set(each == obj)
    bpy.context.view_layer.objects.active = obj


def _enter(mode):
    hero = bpy.data.objects[HERO]
    if hero.mode != mode:
        _select(hero)
        operate(bpy.ops.object.mode_set, mode=mode)


def _stroke(operator, random, **options):
    region, view = in_window.region(views()[0]), views()[0].spaces[0].region_3d
    x, y = location_3d_to_region_2d(region, view, bpy.data.objects[HERO].location)
    y += random.uniform(-10, 10)
    common = {"name": "", "location": (0, 0, 0), "pressure": 1, "size": 12, "time": 0, "x_tilt": 0, "y_tilt": 0}
    places = [(x + offset, y) for offset in (-10, 0, 10)]
    dabs = [common | {"mouse": it, "mouse_event": it, "is_start": it == places[0]} for it in places]
    operate(operator, "EXEC_DEFAULT", True, stroke=dabs, **options)


def start_render(**options):
    """Returns once the render has taken a few samples, during which the interface must have had its turns."""
    progress = []
    bpy.app.handlers.render_stats.append(lambda text, *_: progress.append(text))
    operate(bpy.ops.render.render, "INVOKE_DEFAULT", **options)
    while sum("ample" in text for text in progress) < 4:
        yield 0.01
    bpy.app.handlers.render_stats.pop()
    assert bpy.app.is_job_running("RENDER")


def until_rendered():
    start = time.monotonic()
    while bpy.app.is_job_running("RENDER"):
        assert time.monotonic() - start < 120, "the render never ended"
        yield 0.05
    yield


@action
def move(random):
    _prop(random).location = random.uniform(-3, 3), random.uniform(-1, 2), 0.5


@action
def edit_material(random):
    stage.connect(_prop(random).active_material.node_tree.nodes["Diffuse BSDF"], {"Color": _color(random)})


@action
def undo(_):
    operate(bpy.ops.ed.undo)


@action
def redo(_):
    operate(bpy.ops.ed.redo)


@action
def delete(random):
    _select(_prop(random))
    operate(bpy.ops.object.delete)


@action
def delete_and_undo(random):
    delete(random)
    operate(bpy.ops.ed.undo_push)
    yield
    undo(random)


@action
def add(random):
    stage.box((random.uniform(-3, 3), random.uniform(-2, 2), 0.4), (0.8,) * 3, stage.diffuse(_color(random)))


@action
def replace_material(random):
    old = _prop(random).active_material
    old.user_remap(stage.diffuse(_color(random)))
    bpy.data.materials.remove(old)


@action
def hide(random):
    obj = _prop(random)
    obj.hide_render = not obj.hide_get()
    obj.hide_set(obj.hide_render)


@action
def modifier(random):
    modifiers = _prop(random).modifiers
    modifiers.clear() if modifiers else modifiers.new("Smooth", "SUBSURF")


@action
def light(random):
    stage.assign(bpy.data.objects["Sun"], rotation_euler=(random.random(), random.uniform(-1, 1), 0))
    bpy.data.objects["Sun"].data.energy = random.uniform(2, 5)


@action
def world(random):
    stage.sky([each / 3 for each in _color(random)])


@action
def change_frame(random):
    bpy.context.scene.frame_current = bpy.context.scene.frame_current % 10 + random.randint(1, 4)


@action
def switch_effect(random):
    effect = getattr(bpy.context.scene.penumbra, random.choice(["shadows", "ao", "vignette"]))
    effect.enabled = not effect.enabled


@action
def edit_mode(random):
    _enter("EDIT")
    yield
    mesh = bpy.data.objects[HERO].data
    for vertex in random.sample(list(bmesh.from_edit_mesh(mesh).verts), 20):
        vertex.co *= random.uniform(0.85, 1.15)
    bmesh.update_edit_mesh(mesh)


@action
def sculpt(random):
    _enter("SCULPT")
    yield
    _stroke(bpy.ops.sculpt.brush_stroke, random, override_location=True)


@action
def paint(random):
    _enter("TEXTURE_PAINT")
    yield
    paint_settings = bpy.context.scene.tool_settings.image_paint
    stage.assign(paint_settings.unified_paint_settings, use_unified_color=True, color=_color(random), size=24)
    _stroke(bpy.ops.paint.image_paint, random)


@action
def paint_and_undo(random):
    yield from paint(random)
    yield
    undo(random)


@action
def object_mode(_):
    _enter("OBJECT")


@action
def local_view(_):
    _select(bpy.data.objects[HERO])
    operate(bpy.ops.view3d.localview, frame_selected=False)


@action
def second_viewport(_):
    if len(views()) == 1:
        operate(bpy.ops.screen.area_split, direction="VERTICAL")
    else:
        with in_window.inside(views()[1]):
            bpy.ops.screen.area_close()
    yield
    show_rendered()


@action
def f12(random):
    operate(bpy.ops.render.render, "INVOKE_DEFAULT")
    yield
    light(random)
    yield from until_rendered()


@action
def escape(random):
    bpy.context.scene.penumbra.sampling.render = 1024
    cancelled = []
    bpy.app.handlers.render_cancel.append(lambda *_: cancelled.append(True))
    operate(bpy.ops.render.render, "INVOKE_DEFAULT")
    yield 0.3
    light(random)  # the viewport draws in mid-frame
    yield 0.2
    keyboard.press(keyboard.ESCAPE)
    yield from until_rendered()
    assert cancelled, "Esc did not stop the render"
    bpy.app.handlers.render_cancel.pop()
    bpy.context.scene.penumbra.sampling.render = 1


@action
def load_file(random):
    _enter("OBJECT")
    bpy.data.images["Canvas"].pack()
    operate(bpy.ops.wm.save_as_mainfile, filepath=str(in_window.FOLDER / "later.blend"), copy=True)
    path = in_window.FOLDER / random.choice(["first.blend", "later.blend"])
    bpy.ops.wm.open_mainfile(filepath=str(path), load_ui=random.random() < 0.5)
    yield
    show_rendered()


@action
def load_file_in_mid_frame(random):
    bpy.context.scene.penumbra.sampling.render = 1024
    operate(bpy.ops.render.render, "INVOKE_DEFAULT")
    yield 0.3
    bpy.ops.wm.open_mainfile(filepath=str(in_window.FOLDER / "first.blend"), load_ui=random.random() < 0.5)
    yield
    show_rendered()


@action
def disable_and_enable(_):
    addon_utils.disable(in_window.MODULE)
    yield
    addon_utils.enable(in_window.MODULE)
    bpy.context.scene.render.engine = "PENUMBRA"
    show_rendered()
