"""Copies and deletes a scene that has a Passes node, as the menu of scenes does, and renders with F12."""

import re
import sys

import bpy

from support import in_window, stage


def operate(operator, **options):
    """With an undo step and a place in the list of operators, as after a click."""
    with bpy.context.temp_override(window=in_window.window()):
        operator("EXEC_DEFAULT", True, **options)


def scenes():
    """A companion is made anew if an undo has cut it off from its scene, so its name may end in a number."""
    names = (re.sub(r"^(\..*)\.\d+$", r"\1", each.name) for each in bpy.data.scenes)
    return [in_window.window().scene.name, sorted(names)]


def steps():
    scene, editor = bpy.context.scene, in_window.area()
    bpy.context.preferences.view.render_display_type = "NONE"
    stage.plane(8, at=(0, 0, -1))
    scene.view_layers.new("Floor").layer_collection.children["Collection"].exclude = True
    scene.penumbra.quality, scene.render.compositor_device = "DRAFT", "CPU"
    tree = sys.modules[f"{in_window.MODULE}.nodes"].wiring.scene_tree(scene)
    node = tree.nodes.new("CompositorNodePenumbraPasses")
    node.location = -350, 250
    tree.links.new(node.outputs["Normal"], tree.nodes["Group Output"].inputs[0])
    with in_window.inside(editor):
        bpy.ops.screen.area_split(direction="VERTICAL", factor=0.2)
    yield 0.5
    max(in_window.window().screen.areas, key=lambda each: each.width * each.height).ui_type = "CompositorNodeTree"
    yield 0.5
    first = yield from in_window.f12(64, 36)
    result = {"contrast": float(first.std())}

    operate(bpy.ops.scene.new, type="FULL_COPY")
    result["change in the copy"] = float(abs((yield from in_window.f12(64, 36)) - first).max())
    yield 1.5
    operate(bpy.ops.scene.delete)
    yield 1.5
    yield
    result["after deleting the copy"] = scenes()
    operate(bpy.ops.scene.delete)
    yield 1.5
    yield
    in_window.save("refused.png", in_window.screen())
    result["after deleting the only scene"] = scenes()
    result["change at the end"] = float(abs((yield from in_window.f12(64, 36)) - first).max())

    node = bpy.context.scene.compositing_node_group.nodes["Penumbra Passes"]
    node.layer = "Floor"
    yield 1.5
    result["the layer matters"] = bool(abs((yield from in_window.f12(64, 36)) - first).max() > 0.3)
    node.layer = "Gone"
    yield from in_window.f12(64, 36)
    yield 0.5
    in_window.save("failure shown.png", in_window.screen())
    return result
