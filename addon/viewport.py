"""The Rendered viewport: a draft while anything moves, then samples until it has converged."""

from typing import Any

from . import device, notices
from .device import Source, Texture
from .render.frame import Problems
from .render.renderer import Picture, Renderer
from .scene.camera import Camera
from .scene.scene import Scene
from .settings import Settings
from .sync.camera import viewport_camera
from .sync.scene import SceneSync
from .sync.settings import read_settings

LEAST_SHOWN = 4  # fewer samples look rougher than the anti-aliased draft
SHOW = Source("film/copy.glsl")


class Viewport:
    def __init__(self) -> None:
        self.renderer = Renderer()
        self._sync = SceneSync()
        self._is_stale = True
        self._scene: Scene | None = None
        self._settings = Settings()
        self._camera: Camera | None = None
        self._draft: Picture | None = None
        self._final: Picture | None = None

    @property
    def is_converged(self) -> bool:
        return self._draft is not None and (self._final is None or self._final.is_done)

    def note_changes(self, depsgraph: Any) -> None:
        self._sync.changes.note(depsgraph)
        # An update without any data-block is one of the viewport itself, such as entering local view.
        self._sync.changes.structure |= not len(depsgraph.updates)
        self._is_stale = True

    def draw(self, context: Any, depsgraph: Any) -> None:
        device.present(SHOW, {"image": self.render(context, depsgraph)})
        notices.publish(depsgraph.scene, self._messages())

    def render(self, context: Any, depsgraph: Any) -> Texture:
        """Do one redraw's work, and return the best image so far."""
        scene, settings = self._scene, self._settings
        if self._is_stale or scene is None:
            space = context.space_data
            scene = self._sync.update(depsgraph, is_shown=lambda obj: bool(obj.visible_in_viewport_get(space)))
            settings = read_settings(Settings, depsgraph.scene_eval.penumbra)
            self._is_stale = False
        camera = viewport_camera(context.region_data)
        camera = self._camera if self._camera and camera.sees_the_same(self._camera) else camera
        pixel_size = context.scene.render.preview_pixel_size
        step = 1 if pixel_size == "AUTO" else int(pixel_size)
        size = (max(context.region.width // step, 1), max(context.region.height // step, 1))

        shown = self._draft and (self._scene, self._settings, self._camera, self._draft.size)
        if self._draft is None or shown != (scene, settings, camera, size):
            self._release()
            self._scene, self._settings, self._camera = scene, settings, camera
            self.renderer.problems = Problems()
            draft = Picture(size, 1)
            self.renderer.add_sample(draft, scene, camera, settings)
            is_refined = settings.quality == "FINAL" and settings.sampling.viewport > 1
            self._draft, self._final = draft, Picture(size, settings.sampling.viewport) if is_refined else None
        elif self._final and not self._final.is_done:
            self.renderer.add_sample(self._final, scene, camera, settings)
        final = self._final
        return (final if final and (final.is_done or final.samples_done >= LEAST_SHOWN) else self._draft).means[
            "Combined"
        ]

    def status(self) -> tuple[str, str]:
        """Two lines for the viewport's corner: progress, and the first problem."""
        messages = self._messages()
        more = f" (and {len(messages) - 1} more)" if len(messages) > 1 else ""
        final = self._final
        progress = f"Sample {final.samples_done} of {final.samples}" if final and not final.is_done else ""
        return progress, messages[0] + more if messages else ""

    def _messages(self) -> tuple[str, ...]:
        problems = self.renderer.problems
        return (*problems.errors, *(self._scene.warnings if self._scene else ()), *problems.warnings)

    def _release(self) -> None:
        for picture in filter(None, (self._draft, self._final)):
            for texture in picture.means.values():
                self.renderer.pool.reclaim(texture)
        self._draft = self._final = None
