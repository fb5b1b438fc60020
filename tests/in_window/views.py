"""Looks at one scene in each kind of view, then renders textures from the render thread and a material's preview."""

import bpy
import numpy as np
import OpenImageIO as oiio
from bpy_extras.view3d_utils import location_3d_to_region_2d

from support import artist, in_window, stage

MARKS = {0: (-1, 0.5, 0), 1: (1, -1, 0.6), 2: (0.2, 1, -0.7)}  # by the channel that each glows in


def misplacement(view):
    """The farthest, in pixels, that a mark is from where Blender would draw its overlays."""
    yield from in_window.until_drawn()
    region = in_window.region(view)
    shot, distances = in_window.screen(region)[::-1], []
    for channel, place in MARKS.items():
        found = np.argwhere(shot[..., channel] - np.delete(shot, channel, 2).max(axis=2) > 0.45)[:, ::-1]
        expected = location_3d_to_region_2d(region, view.spaces[0].region_3d, place)
        distances.append(float(np.linalg.norm(found.mean(axis=0) + 0.5 - expected)))
    return max(distances)


def framings(view):
    marks = [stage.ball(at, 0.15, stage.emission(np.eye(3)[channel]), 16) for channel, at in MARKS.items()]
    camera = stage.camera((1, -8, 2), shift_x=0.1, shift_y=-0.05).data
    camera.show_passepartout = False
    looking, found = view.spaces[0].region_3d, {}
    found["camera"] = yield from misplacement(view)
    stage.assign(looking, view_camera_zoom=12, view_camera_offset=(-0.06, 0.04))
    stage.resize(64, 96)
    found["portrait, zoomed and panned"] = yield from misplacement(view)
    camera.type = "ORTHO"
    found["orthographic camera"] = yield from misplacement(view)
    stage.assign(looking, view_perspective="PERSP", view_distance=7)
    found["free"] = yield from misplacement(view)
    looking.view_perspective = "ORTHO"
    found["orthographic"] = yield from misplacement(view)
    stage.assign(looking, view_perspective="CAMERA", view_camera_zoom=0, view_camera_offset=(0, 0))
    for mark in marks:
        bpy.data.objects.remove(mark)
    return found


def glowing(name, source, numbers):
    """A material that shows files of one colour each: the first is red, the second green."""
    for number, color in zip(numbers, ((255, 0, 0), (0, 255, 0)), strict=True):
        oiio.ImageBuf(np.full((4, 4, 3), color, np.uint8)).write(str(in_window.FOLDER / f"{name}.{number}.png"))
    image = stage.assign(bpy.data.images.load(str(in_window.FOLDER / f"{name}.{numbers[0]}.png")), source=source)
    if source == "TILED":
        image.tiles.get(numbers[1]) or image.tiles.new(numbers[1])
    surface = stage.emission(strength=3)
    node = stage.node(surface, "TexImage", image=image)
    stage.assign(node.image_user, frame_duration=2, use_auto_refresh=True)
    stage.connect(surface.node_tree.nodes["Emission"], {"Color": node.outputs[0]})
    return surface


def textures(view):
    scene = bpy.context.scene
    tiled = stage.plane(1.05, glowing("tile", "TILED", (1001, 1002)), (-1, 0, 0))
    for corner in tiled.data.uv_layers[0].data:
        corner.uv.x *= 2
    stage.plane(1.05, glowing("frame", "SEQUENCE", (1, 2)), (1, 0, 0))
    stage.top_camera(4)
    stage.resize(96, 64)
    scene.penumbra.bloom.enabled, scene.penumbra.bloom.strength = True, 0.5
    yield from in_window.until_drawn()
    scene.frame_current = 2
    yield from in_window.until_drawn()
    shown = in_window.camera_frame(view)
    final = yield from in_window.f12(*shown.shape[1::-1])
    in_window.save("f12.png", final)
    in_window.save("viewport.png", shown)
    bpy.ops.wm.save_as_mainfile(filepath=str(in_window.FOLDER / "textures.blend"))


def preview():
    surface = stage.principled((0.02, 0.1, 0.8))
    surface.asset_generate_preview()
    for _ in range(600):
        yield 0.2
        if not bpy.app.is_job_running("RENDER_PREVIEW") and surface.preview and any(surface.preview.image_pixels):
            break
    pixels = np.reshape(surface.preview.image_pixels_float[:], (*surface.preview.image_size, 4))
    in_window.save("preview.png", pixels[::-1])
    return pixels[len(pixels) // 2, len(pixels) // 2].tolist()


def steps():
    scene, view = bpy.context.scene, in_window.area()
    bpy.context.preferences.view.render_display_type = "NONE"
    for obj in list(bpy.data.objects):
        bpy.data.objects.remove(obj)
    stage.sky((0, 0, 0))
    stage.assign(scene.render, engine="PENUMBRA", dither_intensity=0)
    scene.view_settings.view_transform = "Standard"
    scene.penumbra.quality, scene.penumbra.gi.method, scene.penumbra.reflections.enabled = "DRAFT", "NONE", False
    artist.show_rendered()
    misplacements = yield from framings(view)
    yield from textures(view)
    return {"misplacements": misplacements, "preview": (yield from preview())}
