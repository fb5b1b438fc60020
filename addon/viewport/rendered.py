"""The Rendered viewport: a draft while anything moves, then samples until it has converged."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from .. import device
from ..device import Block, Source, Texture
from ..errors import PenumbraError
from ..final import notices
from ..final.grouping import grouped
from ..render.checking import make_renderer
from ..render.core.frame import Problems
from ..render.gradual import GradualCompiler
from ..render.optics import film_of
from ..render.outputs import COMBINED, Output
from ..render.outputs.motion import VECTOR
from ..render.post import chain, lut
from ..render.post.history import LiveHistory
from ..render.post.plate import Plate
from ..render.renderer import Picture, post_outputs
from ..render.style.strokes.plan import is_heavy
from ..scene.camera import Camera, Motion, Pose
from ..scene.materials import Attribute
from ..scene.scene import Scene
from ..scene.wireframe import ISLAND
from ..settings import Settings
from ..settings.post import AFTER_SAMPLING, PostSettings
from ..sync import view_transform
from ..sync.camera import through_camera, viewport_camera
from ..sync.scene import SceneSync
from ..sync.settings import read_settings
from . import shading
from .drags import Drags

LEAST_SHOWN = 4  # fewer samples look rougher than the anti-aliased draft
LONGEST_BLURRED_STEP = 8  # frames: more is playback starting over, not a slow machine
SHOW = Source("viewport/show.frag.glsl")
# Changing these develops the picture again, and keeps its samples.
_AFTER_SAMPLING = {name: getattr(PostSettings(), name) for name in AFTER_SAMPLING}


def _camera_of(context: Any, depsgraph: Any) -> Camera:
    camera, space = viewport_camera(context.region_data), context.space_data
    if context.region_data.view_perspective != "CAMERA":
        return camera
    obj = space.camera if space.use_local_camera else context.scene.camera
    return through_camera(depsgraph, camera, obj) if obj else camera


def eye_of(context: Any) -> str:
    """In stereo, Blender draws the eyes by turns. One picture for both would start over at each turn."""
    return str(context.space_data.stereo_3d_eye) if context.scene.render.use_multiview else "LEFT_EYE"


def _is_playing(context: Any) -> bool:
    return bool(context.screen and context.screen.is_animation_playing and not context.screen.is_scrubbing)


class _Clock:
    """Seconds: the scene's during playback, however slow that is, and otherwise the wall's."""

    def __init__(self) -> None:
        self._seconds, self._wall, self._frame = 0.0, time.monotonic(), 0

    def read(self, context: Any) -> float:
        wall, frame, render = time.monotonic(), context.scene.frame_current, context.scene.render
        played = abs(frame - self._frame) * render.fps_base / render.fps
        self._seconds += played if _is_playing(context) else wall - self._wall
        self._wall, self._frame = wall, frame
        return self._seconds


class Viewport:
    def __init__(self, is_shown: Callable[[Any], bool] = lambda _: True, compiles_gradually: bool = False) -> None:
        self._is_shown = is_shown
        self.renderer = make_renderer(replays=True)
        self._compiler = GradualCompiler(self.renderer) if compiles_gradually else None
        self._sync = SceneSync()
        self._drags = Drags()
        self._is_stale = True
        self._scene: Scene | None = None
        self._settings = self._sampled_settings = Settings()
        self._camera: Camera | None = None
        self._sampled: object = None  # all that the pictures depend on
        self._draft: Picture | None = None
        self._final: Picture | None = None
        self._developed: object = None  # all that the shown picture's development depends on
        self._history, self._clock = LiveHistory(), _Clock()
        self._notice: str | None = None
        self._relighter = shading.Relighter()
        self._synced: Scene | None = None  # before it is relit
        self._attributes: frozenset[Attribute] = frozenset()

    @property
    def is_converged(self) -> bool:
        is_sampled = self._sampled is not None and (self._final is None or self._final.is_done)
        return is_sampled and self._history.is_settled and not (self._is_stale or self._drags.is_frozen)

    @property
    def _is_compiling(self) -> bool:
        return bool(self._compiler and self._compiler.is_busy)

    @property
    def _shown(self) -> Picture:
        final = self._final
        assert self._draft
        return final if final and (final.is_done or final.samples_done >= LEAST_SHOWN) else self._draft

    def note_changes(self, depsgraph: Any) -> None:
        self._sync.changes.note(depsgraph)
        # An update without any data-block is one of the viewport itself, such as entering local view.
        self._sync.changes.structure |= not len(depsgraph.updates)
        self._is_stale = True

    def invalidate(self) -> None:
        """Walk the objects again at the next redraw."""
        self._sync.changes.structure = self._is_stale = True

    def restart(self) -> None:
        """Render again at the next redraw, even if nothing has changed."""
        self._sampled = None

    def draw(self, context: Any, depsgraph: Any) -> None:
        """As the render engine: with the shading popover's lighting and pass, and within the render region."""
        options = context.space_data.shading
        output = shading.output_of(options, depsgraph.view_layer)
        region = shading.render_region(context, _camera_of(context, depsgraph))
        inputs = {"image": self.render(context, depsgraph, output, shading.lighting_of(options), region)}
        if output.divisor:
            inputs["divisor_image"] = self._shown.means[output.divisor]
        params = Block({"region": region, "depth_scale": float(context.region_data.view_distance)})
        defines = {
            "DIVIDED": bool(output.divisor),
            "DEPTH": output.name == "Depth",
            "INDEX": output.name in ("Object Index", "Material Index"),
            "GREY": len(output.channels) == 1,
            "OPAQUE": output.channels != "RGBA",
        }
        device.present(SHOW, {**inputs, "params": params}, defines)
        if notices.publish(depsgraph.scene, self._messages()):
            for area in context.screen.areas if context.screen else ():
                if area.type == "PROPERTIES":
                    area.tag_redraw()

    def render(
        self,
        context: Any,
        depsgraph: Any,
        output: Output = COMBINED,
        lighting: shading.Lighting | None = None,
        region: shading.Rectangle = shading.WHOLE,
    ) -> Texture:
        """Do one redraw's work, and return the best image so far. Only Combined gets the camera and film effects."""
        if (attributes := frozenset(filter(None, [output.attribute]))) != self._attributes:
            self._attributes, self._is_stale = attributes, True
        scene, has_paused = self._synced, self._drags.has_paused
        if self._is_stale or scene is None or (has_paused and self._drags.is_frozen):
            scene = self._synced = self._read(context, depsgraph, goes_on=not has_paused)
        scene = self._relighter.applied(scene, lighting or shading.Lighting())
        settings, is_picture = self._settings, output == COMBINED
        camera = shading.cropped(_camera_of(context, depsgraph), region)
        camera = camera if is_picture else replace(camera, lens=replace(camera.lens, radius=0.0))
        camera = self._camera if self._camera and camera.sees_the_same(self._camera) else camera
        pixel_size = context.scene.render.preview_pixel_size
        step = 1 if pixel_size == "AUTO" else int(pixel_size)
        width, height = round(context.region.width * region[2]), round(context.region.height * region[3])
        size = (max(width // step, 1), max(height // step, 1))
        render = context.scene.render
        shutter = render.motion_blur_shutter if is_picture and render.use_motion_blur and _is_playing(context) else 0.0
        outputs = [COMBINED, *post_outputs(settings)] if is_picture else [output]

        sampled = (scene, camera, size, shutter, self._sampled_settings, outputs)
        has_restarted = self._draft is None or sampled != self._sampled
        if self._draft is None or has_restarted:
            is_edited = self._scene is not None and scene.geometry is not self._scene.geometry
            self._sampled = None
            self._draft = self._restart(scene, camera, size, shutter, outputs)
            self._sampled = None if self._is_compiling else sampled
            if is_edited and not self._is_compiling:
                self._drags.note_drawn()
        elif self._final and not self._final.is_done and not self._drags.is_frozen:
            self._final = self._refined(self._final, scene, camera)
        shown = self._shown
        if not is_picture or self._sampled is None:  # a draft with stand-ins is no start for the eye's adaptation
            self._history, self._notice = LiveHistory(), None
            return shown.best(output)
        self._notice = view_transform.stacking_notice(context.scene)
        try:
            self._develop(context, shown, scene, camera, has_restarted)
        except PenumbraError as error:  # such as a missing LUT: show the plain picture, and say why
            self._history, self._developed, self._notice = LiveHistory(), None, str(error)
            return shown.best(COMBINED)
        return shown.image

    def _read(self, context: Any, depsgraph: Any, goes_on: bool) -> Scene:
        space, changes, earlier = context.space_data, self._sync.changes, self._scene
        scene = self._sync.update(
            depsgraph,
            self._attributes,
            is_shown=lambda obj: obj.visible_in_viewport_get(space) and self._is_shown(obj),
            defers_checks=goes_on and self._drags.is_frozen,
        )
        is_plain_edit = not (changes.everything or changes.structure or changes.scene or changes.node_groups)
        if not (earlier and earlier.frame == scene.frame and is_plain_edit):
            self._settings = read_settings(Settings, depsgraph.scene_eval.penumbra)
            self._sampled_settings = replace(self._settings, **_AFTER_SAMPLING)
        scene = self._drags.follow(scene, goes_on)
        self._is_stale = self._sync.changes.touched and not self._drags.is_frozen
        return scene

    def _restart(
        self, scene: Scene, camera: Camera, size: tuple[int, int], shutter: float, outputs: list[Output]
    ) -> Picture:
        for picture in filter(None, (self._draft, self._final)):
            self.renderer.release(picture)
        self._draft = self._final = None
        settings, moving = self._settings, camera
        has_trails = settings.trails.enabled and COMBINED in outputs
        if self._scene and self._camera and (shutter or has_trails):
            frames = abs(scene.frame - self._scene.frame)
            share = shutter / frames if 0 < frames <= LONGEST_BLURRED_STEP else 0.0
            motion = Motion(Pose(self._scene.geometry, self._camera), Pose(scene.geometry, camera), (share, share))
            moving = replace(camera, motion=motion)
        self._scene, self._camera = scene, camera
        self.renderer.problems = Problems()
        draft = Picture(size, 1, [*outputs, VECTOR] if has_trails else outputs)
        quick = self._quick(scene)
        if not self._compiler:
            self.renderer.add_sample(draft, scene, moving, quick)
        elif not self._compiler.attempt(partial(self.renderer.add_sample, draft, scene, moving, quick)):
            self.renderer.release(draft)
            draft = Picture(size, 1, outputs)
            self._compiler.sketch(draft, scene, camera, quick)
        samples = settings.sampling.viewport if settings.quality == "FINAL" else 1
        if (samples > 1 or quick is not settings) and outputs[0].is_averaged:
            self._final = Picture(size, samples, outputs)
        return draft

    def _refined(self, final: Picture, scene: Scene, camera: Camera) -> Picture:
        """The draft stays up while the shaders of the first sample compile."""
        add_sample = partial(self.renderer.add_sample, final, scene, camera, self._settings)
        if final.samples_done or not self._compiler:
            add_sample()
            return final
        self._compiler.attempt(add_sample)
        if not self._compiler.is_busy:
            return final
        self.renderer.release(final)
        return Picture(final.size, final.samples, [*final.outputs, *final.mattes])

    def _quick(self, scene: Scene) -> Settings:
        """The first draft's settings: the strokes of a heavy scene wait until the view rests."""
        settings, lines = self._settings, self._settings.lines
        has_strokes = lines.strokes.enabled and (lines.enabled or ISLAND in self._attributes)
        if not (has_strokes and is_heavy(scene.geometry)):
            return settings
        return replace(settings, lines=replace(lines, strokes=replace(lines.strokes, enabled=False)))

    def _develop(self, context: Any, picture: Picture, scene: Scene, camera: Camera, has_restarted: bool) -> None:
        settings = self._settings
        space = "" if chain.is_idle(settings) else view_transform.working_space()  # Blender is slow to tell
        developed = (picture, picture.samples_done, settings, space, lut.table(settings.grade))
        if developed == self._developed and self._history.is_settled:
            return
        vectors = picture.means.get(VECTOR.name) if has_restarted else None
        plate = Plate(picture.best(COMBINED), film_of(camera, picture.size), velocity=vectors)
        pool, seconds = self.renderer.pool, self._clock.read(context)
        past = self.renderer.with_working_effects(
            settings, lambda working: self._history.update(pool, plate, working, seconds, has_restarted)
        )
        self.renderer.develop(picture, scene, camera, settings, past, context.scene.frame_current, space)
        self._developed = developed

    def status(self) -> tuple[str, str]:
        """Two lines for the viewport's corner: progress, and the first problem."""
        messages = [each.text for each in grouped(self._messages())]
        more = f" (and {len(messages) - 1} more)" if len(messages) > 1 else ""
        final = self._final
        progress = f"Sample {final.samples_done} of {final.samples}" if final and not final.is_done else ""
        progress = self._compiler.progress if self._compiler and self._compiler.is_busy else progress
        return progress, messages[0] + more if messages else ""

    def _messages(self) -> tuple[str, ...]:
        problems = self.renderer.problems
        warnings = (*(self._scene.warnings if self._scene else ()), *problems.warnings)
        return (*problems.errors, *warnings, *filter(None, [self._notice]))
