"""Takes the shadow catchers out of the image. render/outputs/shadow_catcher.py puts their shadows back."""

from ...device import Inputs, Texture
from ...scene.geometry import Flags
from ...scene.scene import Scene
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene
from .gbuffer import gbuffer


def has_catchers(scene: Scene) -> bool:
    return bool(scene.geometry.having(Flags.SHADOW_CATCHER).any())


def without_catchers(frame: Frame, image: Texture) -> Texture:
    return _masked(frame, image, False, False) if has_catchers(frame.scene) else image


def on_catchers(frame: Frame, image: Texture, marks_background: bool = False) -> Texture:
    """Black elsewhere. Alpha is 1 on the catchers, or else on the background."""
    return _masked(frame, image, True, marks_background)


def _masked(frame: Frame, image: Texture, keeps_catchers: bool, marks_background: bool) -> Texture:
    reads: Inputs = {
        "view": frame.view.block,
        "gbuffer_depth": gbuffer(frame).depth,
        "instances": gpu_scene(frame).instances,
        "image": image,
    }
    color, params = frame.texture(), {"keeps_catchers": keeps_catchers, "marks_background": marks_background}
    frame.graph.draw("shadow catcher", "shadow_catcher/mask.frag.glsl", reads, {"color": color}, params)
    return color
