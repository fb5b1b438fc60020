"""The overlay of one region: a viewport, or a quarter of one."""

from typing import Any

from .. import device
from ..device import Block, Source, Texture, Uniform, screen
from ..errors import PenumbraError
from ..formats import color_spaces
from ..render.inspection import effects_output, inspection_output
from ..render.outputs import COMBINED, Output
from ..render.post import tone
from ..settings.overlay import OverlaySettings
from ..settings.post import Tone
from ..sync import view_transform
from .rendered import Viewport

_LAYER = Source("overlay/show.frag.glsl", generated=(("generated/view_transform", ""),))
_PICTURE = Source("overlay/show.frag.glsl", generated=(("generated/view_transform", '#include "tone/tone.glsl"'),))
_TYPE_SWITCHES = ("mesh", "curve", "surf", "meta", "font", "curves", "pointcloud", "volume", "empty", "light")


def _output_of(settings: OverlaySettings) -> Output:
    if settings.mode == "EFFECTS":
        darkness = settings.darkness
        return effects_output(settings.lines, darkness * settings.occlusion, darkness * settings.shadows)
    return COMBINED if settings.mode == "PICTURE" else inspection_output(settings.view)


class RegionOverlay:
    """It holds no reference to Blender's data, only the address of the graph whose updates it wants."""

    def __init__(self, graph_address: int) -> None:
        self.graph_address = graph_address
        self.viewport = Viewport(lambda obj: self._shows_wires or obj.display_type not in ("WIRE", "BOUNDS"))
        self.timings: dict[str, float] = {}  # of the latest redraw that rendered anything
        self.messages: list[str] = []
        self._shows_wires = True
        self._visibility: object = None

    def draw(self, context: Any, depsgraph: Any, settings: OverlaySettings) -> None:
        space = context.space_data
        self._note_visibility(space, settings)
        renderer = self.viewport.renderer
        renderer.timings = {} if settings.timings else None
        if settings.timings and not self.timings:
            self.viewport.restart()
        inputs: dict[str, Texture | Block] = (
            {"blenders_overlay": screen.copy_of_target()} if _has_overlays(space) else {}
        )
        inputs["image"] = self.viewport.render(context, depsgraph, _output_of(settings))
        self.timings = (renderer.timings or self.timings) if settings.timings else {}
        self.messages = [line for line in self.viewport.status() if line]

        width, is_picture = float(context.region.width), settings.mode == "PICTURE"
        params: dict[str, Uniform] = {
            "width": width,
            "split": float(round(settings.split * width * settings.use_split)),
        }
        defines = {"UNDER_BLENDER": int(_has_overlays(space)), "IS_PICTURE": int(is_picture)}
        if is_picture:
            view = context.scene.view_settings
            stage = tone.stage(self._as_tone(view))
            assert stage
            inputs |= stage.reads  # type: ignore[arg-type]
            defines |= stage.defines
            params["gamma"] = max(float(view.gamma), 0.01)
            params["rec709_from_working"] = color_spaces.matrix(view_transform.working_space(), color_spaces.REC709)
        device.present(_PICTURE if is_picture else _LAYER, inputs | {"params": Block(params)}, defines)

    def _note_visibility(self, space: Any, settings: OverlaySettings) -> None:
        """These change what the viewport shows without any update of the graph."""
        self._shows_wires = settings.mode != "EFFECTS" or space.shading.type == "RENDERED"
        types = [getattr(space, f"show_object_viewport_{name}") for name in _TYPE_SWITCHES]
        visibility = (self._shows_wires, space.local_view is None, space.use_local_collections, types)
        if visibility != self._visibility:
            self._visibility = visibility
            self.viewport.invalidate()

    def _as_tone(self, view: Any) -> Tone:
        """Blender's view transform, which a draw handler has to apply by itself."""
        if view.view_transform == "Raw":
            return Tone("GAMMA", gamma=1.0, exposure=view.exposure)
        try:
            return Tone(*view_transform.as_tone_settings(view), exposure=view.exposure)
        except PenumbraError:
            self.messages.append("Shown as Standard: the overlay lacks this view transform, curve or white balance")
            return Tone("STANDARD", exposure=view.exposure)


def _has_overlays(space: Any) -> bool:
    return bool(space.overlay.show_overlays or space.region_3d.view_perspective == "CAMERA")
