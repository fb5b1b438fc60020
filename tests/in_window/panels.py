"""Opens each tab of the Properties editor under our engine, so that every panel draws."""

import sys

import bpy

from support import in_window, stage

TABS = ("RENDER", "VIEW_LAYER", "WORLD", "OBJECT", "MATERIAL", "OUTPUT")


def steps():
    scene = bpy.context.scene
    scene.render.engine = "PENUMBRA"
    stage.add(bpy.data.lightprobes.new("Probe", "VOLUME"))
    notice = 'Material "Bark", node "Image Texture": the image "bark.png" could not be loaded; it is drawn magenta'
    sys.modules[f"{in_window.MODULE}.addon.notices"].publish(scene, (notice,))
    editor = in_window.area()
    editor.type = "PROPERTIES"
    shots = []
    for tab, name in (*((tab, "Cube") for tab in TABS), ("DATA", "Light"), ("DATA", "Camera"), ("DATA", "Probe")):
        bpy.context.view_layer.objects.active = bpy.data.objects[name]
        yield 0.3
        editor.spaces[0].context = tab
        yield 0.7
        shots.append(in_window.screen(editor))
        in_window.save(f"{tab} {name}.png", shots[-1])
    return len({shot.tobytes() for shot in shots})
