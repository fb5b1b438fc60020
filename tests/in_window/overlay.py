"""Takes the overlay through a working session, and reads each result from the screen. The ink is pure magenta."""

import sys

import bpy
import addon_utils
import numpy as np
import OpenImageIO as oiio
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

from support import in_window, stage

TOP_EDGE = Vector((1, 0, 1))  # the middle of an edge of the cube that faces the default view
TOP_FACE = Vector((0.3, -0.4, 1))
IN_SHADOW, IN_SUN = Vector((0, -1.7, -1)), Vector((2.6, 0, -1))


def module(name):
    return sys.modules[f"{in_window.MODULE}.addon.{name}"]


def settled():
    yield from in_window.until_still(0.75)


def space():
    return in_window.area().spaces[0]


def shot(name=None):
    if name:
        in_window.save(f"{name}.png", in_window.screen())
    return in_window.screen(in_window.region(in_window.area()))


def around(pixels, point, reach=0):
    region = in_window.region(in_window.area())
    x, y = map(int, location_3d_to_region_2d(region, space().region_3d, point))
    return pixels[::-1][y - reach : y + reach + 1, x - reach : x + reach + 1].reshape(-1, 3)


def count(pixels, color):
    return int((np.abs(pixels - color).max(axis=-1) < 0.08).sum())


def ink(pixels):
    return count(pixels, (1, 0, 1))


def is_inked(point, name=None):
    return ink(around(shot(name), point, 2)) > 0


def set_up():
    scene = bpy.context.scene
    scene.penumbra.sampling.viewport, scene.eevee.taa_samples = 1, 1
    scene.penumbra.gi.method = "NONE"
    scene.penumbra.lines.scale = 2.5
    for kind in ("silhouettes", "creases", "intersections"):
        getattr(scene.penumbra.lines, kind).color = (1, 0, 1)
    bpy.data.objects.remove(bpy.data.objects["Light"])
    stage.light("SUN", 3, (0, 5, 5))
    stage.plane(7, stage.diffuse((0.1, 0.4, 0.1)), at=(0, 0, -1))
    space().region_3d.view_distance = 14
    space().overlay.show_floor = space().overlay.show_axis_x = space().overlay.show_axis_y = False


def effects(seen):
    overlay, orange = space().shading.penumbra, (1, 0.627, 0.157)
    yield 1.5
    plain = shot()
    seen["draws while off"] = module("device").counters["draw calls"]
    seen["ink while off"] = ink(plain)
    overlay.enabled = overlay.shadows = overlay.occlusion = True
    yield from settled()
    seen["inked over solid"] = is_inked(TOP_EDGE, "solid")
    seen["face changed by"] = float(np.abs(around(shot(), TOP_FACE) - around(plain, TOP_FACE)).max())
    seen["shadow and sun"] = [float(around(shot(), at).mean() / around(plain, at).mean()) for at in (IN_SHADOW, IN_SUN)]
    outline = np.abs(plain - orange).max(axis=-1) < 0.08
    seen["selection kept"] = float(shot()[outline][:, 1].mean() / plain[outline][:, 1].mean())  # the ink has no green
    overlay.shadows = overlay.occlusion = False


def undo(seen):
    with in_window.inside(in_window.area()):
        bpy.ops.ed.undo_push(message="Before")
        bpy.data.objects["Cube"].location.z = 1.5
        bpy.ops.ed.undo_push(message="After")
    moved = TOP_EDGE + Vector((0, 0, 1.5))
    yield from settled()
    seen["follows a move"] = is_inked(moved) and not is_inked(TOP_EDGE)
    with in_window.inside(in_window.area()):
        bpy.ops.ed.undo()
    yield from settled()
    seen["follows undo"] = is_inked(TOP_EDGE) and not is_inked(moved)


def picture(seen):
    overlay, region, window = (
        space().shading.penumbra,
        in_window.region(in_window.area()),
        bpy.context.window_manager.windows[0],
    )
    bpy.context.scene.penumbra.grade.enabled, bpy.context.scene.penumbra.grade.gain = True, (1, 0.3, 0.3)
    overlay.mode, overlay.use_split, overlay.split, overlay.timings = "PICTURE", True, 0.2, True
    space().show_region_ui = True
    yield from settled()
    seen["picture"] = around(shot("picture"), TOP_FACE)[0].tolist()
    seen["timed passes"] = list(next(iter(module("viewport.overlay").overlays.values())).timings)
    seen["engine"] = bpy.context.scene.render.engine
    y = region.y + region.height // 4
    for kind, value, share in (
        ("MOUSEMOVE", "NOTHING", 0.195),
        ("MOUSEMOVE", "NOTHING", 0.2),
        ("LEFTMOUSE", "PRESS", 0.2),
        ("MOUSEMOVE", "NOTHING", 0.4),
        ("MOUSEMOVE", "NOTHING", 0.7),
        ("LEFTMOUSE", "RELEASE", 0.7),
        ("MOUSEMOVE", "NOTHING", 0.6),
        ("MOUSEMOVE", "NOTHING", 0.5),
    ):
        window.event_simulate(kind, value, x=region.x + int(share * region.width), y=y)
        yield 0.2
    yield from settled()
    seen["split"] = overlay.split
    seen["left of the split"] = around(shot(), TOP_FACE)[0].tolist()
    overlay.mode, overlay.use_split, overlay.timings = "INSPECT", False, False
    yield from settled()
    seen["normal"] = around(shot("inspect"), TOP_FACE)[0].tolist()
    overlay.mode, space().show_region_ui = "EFFECTS", False


def f12(seen):
    """A close-up of the face that `picture` read."""
    scene, path = bpy.context.scene, str(in_window.FOLDER / "f12.png")
    eye = space().region_3d.view_matrix.inverted().translation
    stage.camera(eye, TOP_FACE, lens=120)
    stage.resize(33, 33)
    scene.render.engine, scene.render.filepath, scene.penumbra.quality = "PENUMBRA", path, "DRAFT"
    bpy.ops.render.render(write_still=True)
    seen["F12"] = oiio.ImageBuf(path).getpixel(16, 16)[:3]
    scene.render.engine = "BLENDER_EEVEE"
    yield


def other_views(seen):
    floor_edge = Vector((3.5, 0, -1))
    yield from settled()
    was_inked = is_inked(floor_edge)
    for step in range(2):
        with in_window.inside(in_window.area()):
            bpy.ops.view3d.localview(frame_selected=False)
        yield from settled()
        seen.setdefault("floor in and out of local view", [was_inked]).append(is_inked(floor_edge, f"local {step}"))
    bpy.data.objects["Cube"].select_set(False)
    with in_window.inside(in_window.area()):
        bpy.ops.screen.region_quadview()
    yield from settled()
    shot("quad")
    quarters = [each for each in in_window.area().regions if each.type == "WINDOW"]
    seen["ink in each quarter"] = [ink(in_window.screen(each)) for each in quarters]
    with in_window.inside(in_window.area()):
        bpy.ops.screen.region_quadview()


def eevee_and_load(seen):
    for shading in ("MATERIAL", "RENDERED"):
        space().shading.type = shading
        for _ in range(600):  # Solid shows the floor grey, and so does EEVEE while it compiles
            yield 0.25
            red, green, _ = around(shot(), IN_SUN)[0]
            if green > red + 0.1:
                break
        seen[f"inked over {shading}"] = bool(green > red + 0.1) and is_inked(TOP_EDGE, shading)
    space().shading.type = "SOLID"
    path = str(in_window.FOLDER / "saved.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    space().shading.penumbra.enabled = False
    yield 2.5
    seen["kept after switching off"] = len(module("viewport.overlay").overlays) + ink(shot())
    bpy.ops.wm.open_mainfile(filepath=path)
    yield 1
    yield from settled()
    seen["inked after loading"] = is_inked(TOP_EDGE)


def second_window_and_disable(seen):
    with in_window.inside(in_window.area()):
        bpy.ops.wm.window_new()
    bpy.context.window_manager.windows[1].screen.areas[0].spaces[0].shading.penumbra.enabled = True
    yield 1.5
    yield from settled()
    seen["viewports with two windows"] = [each.messages for each in module("viewport.overlay").overlays.values()]
    seen["ink with two windows"] = ink(in_window.screen())
    shot("two windows")
    addon_utils.disable(in_window.MODULE)
    yield 2
    yield 1
    seen["ink after disabling"] = ink(in_window.screen())
    seen["screen after disabling"] = float(in_window.screen().mean())
    lists = [each for each in bpy.app.handlers if isinstance(each, list)]
    seen["handlers after disabling"] = sum("penumbra" in it.__module__ for each in lists for it in each)


def steps():
    seen = {}
    set_up()
    for part in (effects, undo, picture, f12, other_views, eevee_and_load, second_window_and_disable):
        yield from part(seen)
    return seen
