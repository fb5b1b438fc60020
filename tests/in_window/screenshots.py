"""The manual's screenshots, for tools/panel_pictures.py."""

import bpy
import numpy as np

from support import in_window, stage

WIDTH = 400
taken = []


def keep(name, pixels):
    taken.append(f"{name}.png")
    in_window.save(taken[-1], pixels)


def unfold(*names):
    """Only an editor that is opened afterwards shows it. A parent takes its children along when it goes."""
    ours = [getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith("PENUMBRA_PT_")]
    order = {panel: index for index, panel in enumerate(in_window.module("ui.panels")._classes)}
    panels = sorted((it for it in ours if it in order and it.bl_context == "render"), key=order.get)
    for panel in reversed(panels):
        bpy.utils.unregister_class(panel)
    for panel in panels:
        panel.bl_options = set() if panel.__name__.removeprefix("PENUMBRA_PT_") in names else {"DEFAULT_CLOSED"}
        bpy.utils.register_class(panel)


def properties(name, tab="RENDER", opened=("quality",), is_scrolled=False):
    """In a new editor, down to its last panel."""
    unfold(*opened)
    before, view = set(in_window.window().screen.areas), in_window.area()
    with in_window.inside(view):
        bpy.ops.screen.area_split(direction="VERTICAL", factor=WIDTH / view.width)
    yield 0.5
    (editor,) = set(in_window.window().screen.areas) - before
    editor.ui_type = "PROPERTIES"
    yield 0.5
    editor.spaces.active.context = tab
    yield 1.5
    for _ in range(2 * is_scrolled):
        with in_window.inside(editor):
            bpy.ops.view2d.scroll_down(page=True)
        yield 0.5
    pixels = in_window.screen(in_window.region(editor))[:-8]
    is_used = np.ptp(pixels[:, 4:-16], axis=1).max(axis=1) > 0.02
    keep(name, pixels[: np.flatnonzero(is_used).max() + 8])
    with in_window.inside(editor):
        bpy.ops.screen.area_close()
    yield 0.5


def popup(name, editor, call):
    """Only what the menu or the popover covers."""
    x, y = editor.x + editor.width // 2, editor.y + editor.height - 160
    in_window.window().event_simulate("MOUSEMOVE", "NOTHING", x=x, y=y)
    yield 1
    before = in_window.screen(editor)
    with in_window.inside(editor):
        call()
    yield 1.5
    after = in_window.screen(editor)
    rows, columns = np.nonzero(np.abs(after - before).max(axis=2)[60:] > 0.1)
    keep(name, after[rows.min() + 52 : rows.max() + 68, columns.min() - 8 : columns.max() + 8])
    in_window.window().event_simulate("ESC", "PRESS", x=x, y=y)
    yield 0.5


def break_things(scene):
    image = stage.assign(bpy.data.images.new("bark.png", 4, 4), source="FILE", filepath="//textures/bark.png")
    for name in ("Trunk", "Branch", "Stump", "Log"):
        material = stage.assign(stage.principled(), name=name)
        texture = stage.node(material, "TexImage", image=image)
        stage.connect(material.node_tree.nodes["Principled BSDF"], {"Base Color": texture.outputs[0]})
        stage.ball(segments=8, surface=material)
    scene.penumbra.tone.curve = "FILMIC"
    bpy.ops.penumbra.check_scene()


def compositor():
    editor = in_window.area()
    editor.ui_type = "CompositorNodeTree"
    bpy.context.scene.render.engine = "CYCLES"
    tree = in_window.module("compositor.operators").wiring.scene_tree(bpy.context.scene)
    yield 0.5
    editor.spaces.active.show_region_ui = editor.spaces.active.show_region_asset_shelf = False
    with in_window.inside(editor):
        bpy.ops.penumbra.add_node(name="Shadow Over")
    node = tree.nodes.active
    tree.links.new(node.outputs[0], tree.nodes["Group Output"].inputs[0])
    places = {"Render Layers": (-340, 200), node.name: (0, 140), "Group Output": (270, 140)}
    for name, place in places.items():
        tree.nodes[name].location = place
    for each in (it for it in tree.nodes if it.name not in places):
        each.location = (-340, 0 if each.type == "R_LAYERS" else -45)
    yield 1
    with in_window.inside(editor):
        bpy.ops.node.view_all()
    yield 1.5
    keep("shadow-over", in_window.screen(in_window.region(editor))[40:-40, 200:-200])
    yield from popup("node-menu", editor, lambda: bpy.ops.wm.call_menu(name="PENUMBRA_MT_nodes"))


def steps():
    scene = bpy.context.scene
    scene.render.engine, scene.penumbra.sampling.viewport = "PENUMBRA", 4
    bpy.context.preferences.view.show_tooltips = False
    yield from properties("render")
    yield from properties("lighting", opened=("lighting",))
    scene.camera.data.dof.use_dof = scene.penumbra.bloom.enabled = True
    yield from properties("camera", opened=("camera", "dof", "bloom"))
    scene.camera.data.dof.use_dof = scene.penumbra.bloom.enabled = False
    scene.penumbra.grade.enabled = True
    yield from properties("grade", opened=("film", "grade"))
    scene.penumbra.grade.enabled = False
    yield from properties("passes", "VIEW_LAYER")
    yield from properties("material", "MATERIAL", is_scrolled=True)

    view = in_window.area()
    space = view.spaces.active
    space.overlay.show_overlays = False
    yield from popup("presets", view, lambda: bpy.ops.wm.call_menu(name="PENUMBRA_MT_presets"))
    scene.penumbra.quality = "DRAFT"  # the picture behind the popover is not shown
    scene.penumbra.gi.enabled = scene.penumbra.reflections.enabled = False
    space.shading.type, space.shading.use_scene_world_render = "RENDERED", False
    yield 1
    yield from in_window.until_still()
    yield from popup("shading", view, lambda: bpy.ops.wm.call_panel(name="VIEW3D_PT_shading"))

    space.shading.type, space.overlay.show_overlays, space.show_region_ui = "SOLID", True, True
    stage.assign(space.shading.penumbra, enabled=True, lines=True, occlusion=True, shadows=True, use_split=True)
    floor = stage.plane(12, at=(0, 0, -1))
    bpy.data.objects["Cube"].select_set(False)
    space.region_3d.view_distance = 9
    yield 1
    sidebar = next(it for it in view.regions if it.type == "UI")
    sidebar.active_panel_category = "Penumbra"
    yield from in_window.until_still()
    keep("overlay", in_window.screen(view)[:680])
    space.shading.penumbra.enabled = space.show_region_ui = False
    bpy.data.objects.remove(floor)

    scene.penumbra.quality = "FINAL"
    break_things(scene)
    yield from properties("problems")
    yield from compositor()
    return taken
