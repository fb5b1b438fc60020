"""Opens each tab of the Properties editor under our engine, so that every panel draws."""

import bpy

from support import in_window

TABS = {"RENDER": "Cube", "VIEW_LAYER": "Cube", "WORLD": "Cube", "OBJECT": "Cube", "MATERIAL": "Cube", "OUTPUT": "Cube"}


def steps():
    bpy.context.scene.render.engine = "PENUMBRA"
    editor = in_window.area()
    editor.type = "PROPERTIES"
    shots = []
    for tab, name in (*TABS.items(), ("DATA", "Light"), ("DATA", "Camera")):
        bpy.context.view_layer.objects.active = bpy.data.objects[name]
        yield 0.3
        editor.spaces[0].context = tab
        yield 0.7
        shots.append(in_window.screen(editor))
        in_window.save(f"{tab} {name}.png", shots[-1])
    return len({shot.tobytes() for shot in shots})
