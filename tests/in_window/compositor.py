"""Adds nodes from the Add menu with the keyboard and the mouse, over an EEVEE render."""

import sys

import bpy
import numpy as np
import OpenImageIO as oiio

from support import in_window, stage


def press(key, at, **details):
    window = bpy.context.window_manager.windows[0]
    window.event_simulate(key, "PRESS", x=at[0], y=at[1], **details)
    window.event_simulate(key, "RELEASE", x=at[0], y=at[1])


def move(at):
    bpy.context.window_manager.windows[0].event_simulate("MOUSEMOVE", "NOTHING", x=at[0], y=at[1])


def on_screen(editor, x, y):
    region, scale = in_window.region(editor), bpy.context.preferences.system.ui_scale
    inside = region.view2d.view_to_region(x * scale, y * scale, clip=False)
    return region.x + inside[0], region.y + inside[1]


def add_from_menu(editor, words, drop_at):
    """Shift+A, type to search the menu, Enter; then carry the node to `drop_at` and click."""
    start = on_screen(editor, drop_at[0], drop_at[1] + 60)
    move(start)
    yield 0.3
    press("A", start, shift=True)
    yield 0.5
    for letter in words:
        press("SPACE" if letter == " " else letter.upper(), start, unicode=letter)
        yield 0.1
    yield 0.5
    press("RET", start)
    yield 0.5
    for lift in (30, 0):
        move(on_screen(editor, drop_at[0], drop_at[1] + lift))
        yield 0.3
    press("LEFTMOUSE", on_screen(editor, *drop_at))
    yield 1


def f12():
    bpy.ops.render.render("INVOKE_DEFAULT")
    yield 0.5
    while bpy.app.is_job_running("RENDER"):
        yield 0.25
    path = str(in_window.FOLDER / "f12.png")
    bpy.data.images["Render Result"].save_render(path)
    file = oiio.ImageInput.open(path)
    pixels = file.read_image(oiio.FLOAT)[..., :3]
    file.close()
    return pixels


def links(tree):
    return sorted(f"{each.from_node.name}.{each.from_socket.name} > {each.to_node.name}" for each in tree.links)


def steps():
    scene, editor, result = bpy.context.scene, in_window.area(), {}
    bpy.context.preferences.view.render_display_type = "NONE"
    stage.resize(96, 54)
    stage.plane(8, at=(0, 0, -1))
    scene.eevee.taa_render_samples, scene.penumbra.quality = 1, "DRAFT"
    tree = sys.modules[f"{in_window.MODULE}.nodes"].wiring.scene_tree(scene)
    layers, output = tree.nodes.new("CompositorNodeRLayers"), tree.nodes["Group Output"]
    layers.location, output.location = (-500, 100), (250, 100)
    tree.links.new(layers.outputs["Image"], output.inputs[0])
    editor.ui_type = "CompositorNodeTree"
    editor.spaces[0].show_region_ui = editor.spaces[0].show_region_asset_shelf = False
    yield 1
    plain = yield from f12()

    yield from add_from_menu(editor, "penumbra fog", (-100, 80))
    result["links"] = links(tree)
    fog = tree.nodes["Fog"]
    fog.inputs["Sky"].default_value, fog.inputs["Color"].default_value = 0, (1, 0, 0, 1)
    fog.inputs["Density"].default_value = 0.3
    change = ((yield from f12()) - plain)[..., 0]
    result["fog on the sky"], result["fog on the cube"] = float(abs(change[0, 0])), float(change[27, 48])

    yield from add_from_menu(editor, "penumbra passes", (150, -20))
    node = tree.nodes.active
    tree.links.new(node.outputs["Shadow"], output.inputs[0])
    yield 1
    result["scenes with the node"] = len(bpy.data.scenes)
    in_window.save("editor.png", in_window.screen())
    shadow = (yield from f12())[..., 0]
    result["lit"], result["shadowed"] = float(np.mean(shadow > 0.7)), float(np.mean(shadow[35:] < 0.1))
    with in_window.inside(editor):
        bpy.ops.ed.undo_push()
        bpy.ops.node.delete("EXEC_DEFAULT", True)
        yield 1
        result["scenes without it"] = len(bpy.data.scenes)
    with in_window.inside(editor):
        bpy.ops.ed.undo()
    yield 1
    result["change after undo"] = float(abs((yield from f12())[..., 0] - shadow).max())
    return result
