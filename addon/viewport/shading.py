"""What the shading popover and the render region ask of the Rendered viewport."""

import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..device import Texture
from ..errors import PenumbraError
from ..formats import color_spaces, image_files
from ..render.outputs import COMBINED, OUTPUTS, Output, aov_output
from ..render.outputs.motion import VECTOR
from ..scene.camera import Camera
from ..scene.materials import Feature, Material, NodeCode
from ..scene.scene import Scene
from ..sync.view_transform import working_space

type Rectangle = tuple[float, float, float, float]  # left, bottom, width and height, as shares of the viewport

WHOLE: Rectangle = (0.0, 0.0, 1.0, 1.0)
PASSES = {name: output for name, output in OUTPUTS.items() if output is not VECTOR}  # a resting view has no motion
AOV = "AOV"
BACKDROP = 0.05  # the grey that the camera sees in place of a studio light's image
_STUDIO = NodeCode.fixed("""
  vec3 toward = normalize(point.position);
  vec4 studio = material.constants[0];
  float longitude = atan(toward.y, toward.x + 1e-12) + studio.x;
  vec2 uv = vec2(fract(0.5 - longitude / TAU), 0.5 + asin(clamp(toward.z, -1.0, 1.0)) / PI);
  vec3 light = textureLod(texture0, uv, 0.0).rgb * studio.y;
  surface.emission += view.ray_type == RAY_CAMERA ? mix(vec3(studio.w), light, studio.z) : light;
""")


@dataclass(frozen=True)
class StudioLight:
    path: str
    rotation: float
    strength: float
    opacity: float


@dataclass(frozen=True)
class Lighting:
    has_lamps: bool = True
    studio: StudioLight | None = None  # in place of the scene's world


def lighting_of(shading: Any) -> Lighting:
    light = None if shading.use_scene_world_render else shading.selected_studio_light
    studio = light and StudioLight(
        light.path, shading.studiolight_rotate_z, shading.studiolight_intensity, shading.studiolight_background_alpha
    )
    return Lighting(shading.use_scene_lights_render, studio)


_aov_output = cache(aov_output)  # a new one at each redraw would start the picture over


def output_of(shading: Any, view_layer: Any) -> Output:
    if shading.penumbra_pass != AOV:
        return PASSES.get(shading.penumbra_pass, COMBINED)
    aov = view_layer.aovs.get(shading.aov_name)
    if aov is None:
        raise PenumbraError("Choose one of the view layer's AOVs under Render Pass, in the shading popover")
    return _aov_output(aov.name, aov.type == "COLOR")


def render_region(context: Any, camera: Camera) -> Rectangle:
    """The scene's render region in camera view and the viewport's own otherwise, in whole pixels."""
    space, render, frame = context.space_data, context.scene.render, camera.lens.frame_from_uv
    is_camera_view = context.region_data.view_perspective == "CAMERA"
    if not (render.use_border and frame if is_camera_view else space.use_render_border):
        return WHOLE
    owner, prefix = (render, "border") if is_camera_view else (space, "render_border")
    corners = np.array([[getattr(owner, f"{prefix}_{end}_{axis}") for axis in "xy"] for end in ("min", "max")])
    if frame:
        corners = (corners - frame[2:]) / frame[:2]
    size = np.array([context.region.width, context.region.height])
    low = np.clip(np.round(corners[0] * size), 0, size - 1)
    high = np.clip(np.round(corners[1] * size), low + 1, size)
    return (*(low / size).tolist(), *((high - low) / size).tolist())


def cropped(camera: Camera, region: Rectangle) -> Camera:
    """Effects such as a vignette stay where they are in the camera's whole frame."""
    left, bottom, width, height = region
    part = camera.cropped(*region)
    if region == WHOLE or not camera.lens.frame_from_uv:
        return part
    scale_x, scale_y, x, y = camera.lens.frame_from_uv
    frame = (scale_x * width, scale_y * height, x + scale_x * left, y + scale_y * bottom)
    return replace(part, lens=replace(part.lens, frame_from_uv=frame))


class Relighter:
    """Caches go by identity, so it returns the same objects for as long as nothing changes."""

    def __init__(self) -> None:
        self._image: tuple[str, Texture] | None = None
        self._world: tuple[StudioLight, Material] | None = None
        self._scene: tuple[Scene, Lighting, Scene] | None = None

    def applied(self, scene: Scene, lighting: Lighting) -> Scene:
        if lighting == Lighting():
            self._image = self._world = self._scene = None
            return scene
        if not self._scene or self._scene[:2] != (scene, lighting):
            world = self._studio_world(lighting.studio) if lighting.studio else scene.world
            self._scene = (
                scene,
                lighting,
                replace(scene, lights=scene.lights if lighting.has_lamps else (), world=world),
            )
        return self._scene[2]

    def _studio_world(self, studio: StudioLight) -> Material:
        if not self._image or self._image[0] != studio.path:
            self._image = studio.path, _read_studio_light(Path(studio.path))
        if not self._world or self._world[0] != studio:
            constants = np.array([(studio.rotation % math.tau, studio.strength, studio.opacity, BACKDROP)], np.float32)
            code = replace(_STUDIO, features=Feature.EMISSION)
            self._world = studio, Material("Studio Light", code, constants, (self._image[1],))
        return self._world[1]


def _read_studio_light(path: Path) -> Texture:
    """Not as an Image: no data-block may be made while Blender draws."""
    try:
        with image_files.opened(path) as file:
            pixels = image_files.read_channels(file, 0, 0, 3)[::-1]
    except PenumbraError as error:
        raise PenumbraError(f"The studio light {path} could not be read: {error}") from error
    rgba = np.ones((*pixels.shape[:2], 4), np.float32)
    rgba[..., :3] = pixels
    light = np.nan_to_num(rgba) @ color_spaces.matrix(color_spaces.REC709, working_space()).T
    return Texture.from_array(np.clip(light, 0, 65000).astype(np.float32), "RGBA16F")
