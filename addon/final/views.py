"""Stereoscopy: the camera of each view."""

from typing import Any

from ..scene.camera import Camera
from ..sync.camera import render_camera


def camera_of(scene: Any, camera: Any, view_name: str) -> Any:
    """Under Multi-View, Blender finds a view's camera by its suffix, but not in a companion's background set."""
    render = scene.render
    if not (scene.background_set and view_name and render.views_format == "MULTIVIEW"):
        return camera
    suffixes = [view.camera_suffix for view in render.views if camera.name.endswith(view.camera_suffix)]
    name = camera.name.removesuffix(max(suffixes, key=len, default="")) + render.views[view_name].camera_suffix
    return scene.objects.get(name) or scene.background_set.objects.get(name) or camera


def eye(engine: Any, depsgraph: Any, obj: Any) -> Camera:
    """The camera of the engine's active view. Under Stereo 3D, Blender moves, turns and shifts `obj` for each eye."""
    render, fit = depsgraph.scene.render, obj.data.sensor_fit
    aspect = render.resolution_y * render.pixel_aspect_y / (render.resolution_x * render.pixel_aspect_x)
    fitted_side = aspect if fit == "VERTICAL" or (fit == "AUTO" and aspect > 1) else 1.0  # a shift's unit, in widths
    shift = (engine.camera_shift_x(obj) - obj.data.shift_x) * fitted_side
    return render_camera(depsgraph, obj, engine.camera_model_matrix(obj), shift)
