"""The draw handlers that bring Penumbra to any viewport, and the lifetime of what they keep."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.app.handlers import persistent

from ..errors import message_of
from ..settings.overlay import OverlaySettings
from ..sync.settings import read_settings
from . import captions
from .overlay_region import RegionOverlay
from .rendered import eye_of

SWEEP_SECONDS = 2.0  # between looks for viewports that were closed

overlays: dict[tuple[int, str], RegionOverlay] = {}  # by the region's address, and the eye
_unfinished: set[int] = set()
_draw_handlers: list[Any] = []


def _switched_on() -> Iterator[Any]:
    manager: Any = bpy.context.window_manager
    for area in (area for window in manager.windows for area in window.screen.areas):
        if area.type == "VIEW_3D" and area.spaces.active.shading.penumbra.enabled:
            yield from (region for region in area.regions if region.type == "WINDOW")


def _sweep() -> float | None:
    """Free what viewports no longer need. It stops with the last of them."""
    addresses = {region.as_pointer() for region in _switched_on()}
    for key in [key for key in overlays if key[0] not in addresses]:
        del overlays[key]
    return SWEEP_SECONDS if overlays else None


def _redraw() -> None:
    """From a timer, because a region cannot ask for a redraw while it is being drawn."""
    for region in _switched_on():
        if region.as_pointer() in _unfinished:
            region.tag_redraw()
    _unfinished.clear()


def _start(timer: Any, seconds: float) -> None:
    if not bpy.app.timers.is_registered(timer):
        bpy.app.timers.register(timer, first_interval=seconds)


def _draw_image() -> None:
    context: Any = bpy.context
    properties = context.space_data.shading.penumbra
    if not properties.enabled:
        return
    address, depsgraph = context.region.as_pointer(), context.view_layer.depsgraph
    key = address, eye_of(context)
    if key not in overlays or overlays[key].graph_address != depsgraph.as_pointer():
        overlays[key] = RegionOverlay(depsgraph.as_pointer())
    _start(_sweep, SWEEP_SECONDS)
    overlay = overlays[key]
    try:
        overlay.draw(context, depsgraph, read_settings(OverlaySettings, properties))
    except Exception as error:  # Blender would print it on every redraw, and show nothing
        overlay.messages = [message_of(error)]
        return
    if not overlay.viewport.is_converged:
        _unfinished.add(address)
        _start(_redraw, 0.0)


def _draw_text() -> None:
    context: Any = bpy.context
    properties = context.space_data.shading.penumbra
    if properties.enabled and (overlay := overlays.get((context.region.as_pointer(), eye_of(context)))):
        settings = read_settings(OverlaySettings, properties)
        captions.draw(context, captions.rows_of(settings, overlay.timings, overlay.messages))


@persistent  # type: ignore[untyped-decorator]
def _note_changes(_scene: Any, depsgraph: Any = None) -> None:
    # A render's own graph reports here too, from another thread.
    for overlay in list(overlays.values()):
        if depsgraph and overlay.graph_address == depsgraph.as_pointer():
            overlay.viewport.note_changes(depsgraph)


@persistent  # type: ignore[untyped-decorator]
def _forget(*_: Any) -> None:
    """Undo and loading replace the data-blocks, and may reuse their addresses."""
    overlays.clear()


def _app_handlers() -> list[tuple[Any, Any]]:
    lists = bpy.app.handlers
    return [
        *((each, _note_changes) for each in (lists.depsgraph_update_post, lists.frame_change_post)),
        *((each, _forget) for each in (lists.undo_pre, lists.redo_pre, lists.load_pre)),
    ]


def register() -> None:
    for draw, stage in ((_draw_image, "POST_VIEW"), (_draw_text, "POST_PIXEL")):
        _draw_handlers.append(bpy.types.SpaceView3D.draw_handler_add(draw, (), "WINDOW", stage))
    for handlers, handler in _app_handlers():
        handlers.append(handler)


def unregister() -> None:
    for handlers, handler in _app_handlers():
        handlers.remove(handler)
    for timer in filter(bpy.app.timers.is_registered, (_sweep, _redraw)):
        bpy.app.timers.unregister(timer)
    while _draw_handlers:
        bpy.types.SpaceView3D.draw_handler_remove(_draw_handlers.pop(), "WINDOW")
    for region in _switched_on() if overlays else ():
        region.tag_redraw()
    overlays.clear()
