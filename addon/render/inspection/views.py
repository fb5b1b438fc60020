"""Views of the G-buffer and of direct light."""

from collections.abc import Mapping

import numpy as np

from ...device import Texture, Uniform
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene
from ..lights.table import light_table
from ..passes.ao import ambient_occlusion
from ..passes.gbuffer import gbuffer
from ..passes.light_culling import lamps
from ..shadows.maps import shadow_plan
from ..shadows.projections import Projection


def draw_view(frame: Frame, shader: str, bindings: Bindings, params: Mapping[str, Uniform] | None = None) -> Texture:
    """Run glsl/inspection/`shader`, with the G-buffer bound."""
    color, bindings = frame.texture(), gbuffer(frame).bindings | bindings
    frame.graph.draw(
        "inspection", f"inspection/{shader}.frag.glsl", bindings.inputs, {"color": color}, params, bindings.defines
    )
    return color


def nothing(frame: Frame, reason: str) -> Texture:
    """The bare shapes, and why there is no more to see."""
    frame.problems.warnings[reason] = None
    return draw_view(frame, "clay", Bindings())


def channel(number: int, frame: Frame) -> Texture:
    return draw_view(frame, "gbuffer", Bindings(), {"channel": number, "depth_range": _depth_range(frame)})


def occlusion(frame: Frame) -> Texture:
    return draw_view(frame, "occlusion", Bindings({"occlusion": ambient_occlusion(frame)}))


def cascades(frame: Frame) -> Texture:
    plan = shadow_plan(frame)
    suns = [each.index for each in plan.maps if each.views.kind == Projection.CASCADES] if plan else []
    if not suns:
        return nothing(frame, "No sun casts a shadow, so there are no cascades")
    return draw_view(frame, "cascades", lamps(frame, gbuffer(frame).depth), {"light": suns[0]})


def light_count(frame: Frame) -> Texture:
    most = min(max(len(light_table(frame).lights), 8), 64)
    return draw_view(frame, "light_count", lamps(frame, gbuffer(frame).depth), {"most": most})


def _depth_range(frame: Frame) -> tuple[float, float]:
    camera = frame.camera
    centres, halves = (each[gpu_scene(frame).within(camera)] for each in frame.scene.geometry.boxes)
    if not len(centres):
        return camera.clip_range
    depths, extents = (centres - camera.origin) @ camera.forward, halves @ np.abs(camera.forward)
    near, far = np.clip([(depths - extents).min(), (depths + extents).max()], *camera.clip_range).tolist()
    return (near, far) if camera.is_orthographic else (max(near, far / 1000), far)
