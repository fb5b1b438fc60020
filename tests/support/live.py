"""A renderer that lives across edits, as the viewport's does, without a window."""

import bpy

from penumbra.addon.render.renderer import Picture, Renderer
from penumbra.addon.settings import Settings
from penumbra.addon.sync.camera import render_camera
from penumbra.addon.sync.scene import SceneSync
from penumbra.addon.sync.settings import read_settings
from support import rendering


class Live:
    def __init__(self):
        self.sync, self.renderer = SceneSync(), Renderer()
        rendering.use_penumbra("DRAFT")

    def note(self, _scene, depsgraph):
        self.sync.changes.note(depsgraph)

    def render(self):
        """One sample, top row first."""
        scene, depsgraph = bpy.context.scene, bpy.context.evaluated_depsgraph_get()
        picture = Picture((scene.render.resolution_x, scene.render.resolution_y), 1)
        camera = render_camera(depsgraph, scene.camera.evaluated_get(depsgraph))
        self.renderer.add_sample(picture, self.sync.update(depsgraph), camera, read_settings(Settings, scene.penumbra))
        return picture.means["Combined"].read()[::-1]
