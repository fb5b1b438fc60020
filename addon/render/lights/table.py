"""The lights as a table for lights/table.glsl."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...device import Block, Layer, Texture, Uniform
from ...scene.camera import Camera, perspective, placed
from ...scene.lights import Light, Shape
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_frame
from ..core.sampling import Sample
from ..core.view import View
from ..geometry.node_trees import draw_tree
from ..media.regions import attenuation
from .sky import sky

FEW_LIGHTS = 8  # up to here, every pixel takes every light and none is cut off
MAX_LIGHTS = 4096
MAX_PATTERNS = 64
PATTERN_SIZE = 512
UNLIMITED = 1e15  # a range whose square still fits a float


@dataclass(frozen=True, eq=False)
class LightTable:
    lights: tuple[Light, ...]  # the world's sun among them, in the table's order
    ranges: tuple[float, ...]
    bindings: Bindings

    @property
    def per_pixel(self) -> int:
        """How many a pixel may have to shade after culling, for a pass's cost."""
        return min(len(self.lights), 128)


@once_per_frame
def light_table(frame: Frame) -> LightTable:
    sun = sky(frame).sun
    lights = (*([sun] if sun else []), *(light for light in frame.scene.lights if not light.is_portal))
    threshold = frame.settings.lights.threshold / 2**frame.scene.film.exposure
    return _table(frame, lights, threshold, attenuation(frame))


@cached
def _table(context: Context, lights: tuple[Light, ...], threshold: float, fog: Bindings) -> LightTable:
    warnings = context.problems.warnings
    if len(lights) > MAX_LIGHTS:
        warnings[f"The scene has {len(lights)} lights; only the brightest {MAX_LIGHTS} are used"] = None
        lights = tuple(sorted(lights, key=importance, reverse=True)[:MAX_LIGHTS])
    patterned = [light for light in lights if light.pattern]
    if len(patterned) > MAX_PATTERNS:
        warnings[f"Only {MAX_PATTERNS} lights can use their node trees; {len(patterned)} have one"] = None
    layers = {light: layer for layer, light in enumerate(patterned[:MAX_PATTERNS])}
    ranges = tuple(_range(light, threshold if len(lights) > FEW_LIGHTS else 0) for light in lights)
    rows = [_row(light, reach, layers.get(light, -1)) for light, reach in zip(lights, ranges, strict=True)]
    inputs: dict[str, Texture | Block] = {
        "lights": Texture.from_array(np.array(rows or [[0] * 32], dtype=np.float32).reshape(-1, 8, 4)),
        # Loops count to uniforms, so that no driver unrolls them.
        "lighting": Block({"count": len(lights), "ellipse_corners": 16, "area_taps": 16}),
    }
    if layers:
        inputs["light_patterns"] = _patterns(context, list(layers))
    defines = {
        "SUN_LIGHTS": any(light.shape == Shape.SUN for light in lights),
        "SPOT_LIGHTS": any(light.spot for light in lights),
        "AREA_LIGHTS": any(light.is_area for light in lights),
        "UNEVEN_AREA_LIGHTS": any(light.is_area and (light in layers or _cone(light)[1] > 0) for light in lights),
        "LIGHT_PATTERNS": bool(layers),
        "LIGHT_LINKING": any(light.receiver_set for light in lights),
    }
    return LightTable(lights, ranges, Bindings(inputs, defines, ("lights/table.glsl",)) | fog)


def importance(light: Light) -> tuple[bool, float]:
    return light.shape == Shape.SUN, max(map(abs, light.intensity.tolist()))


def _range(light: Light, threshold: float) -> float:
    if light.shape == Shape.SUN:
        return UNLIMITED
    if threshold == 0 or light.pattern or light.half_spread < 1.5:  # these can be far brighter than `intensity`
        return min(light.cutoff, UNLIMITED)
    return min(math.sqrt(importance(light)[1] / math.pi / threshold) + math.hypot(*light.half_size), light.cutoff)


def _cone(light: Light) -> tuple[float, float, float, float]:
    if light.spot:
        edge = math.cos(light.spot.half_angle)
        return edge, 1 / max((1 - edge) * light.spot.blend, 1e-7), 1 / light.spot.stretch[0], 1 / light.spot.stretch[1]
    if not light.is_area:
        return -2, 1, 1, 1
    if light.half_spread > math.pi / 2 - 1e-3:
        return UNLIMITED, 0, 0, 0
    # A grid over the light passes tan(spread) - tan(angle); the second number keeps its power.
    angle = max(light.half_spread, 0.005)
    return math.tan(angle), 1 / (math.tan(angle) - angle), 0, 0


def _bounding_sphere(light: Light, reach: float) -> tuple[Floats, float]:
    if light.spot and reach < UNLIMITED and (angle := light.spot.widest_half_angle) < math.pi / 3:
        radius = reach / (2 * math.cos(angle))
        return light.position - light.axes[:, 2] * radius, radius + light.half_size[0]
    return light.position, reach


def _widest_cosine(light: Light) -> float:
    """Of the cone that holds all its light; -1 if that is more than a half space."""
    if light.spot and light.spot.widest_half_angle < 1.5:
        return math.cos(light.spot.widest_half_angle)
    return 0 if light.is_area else -1


def _row(light: Light, reach: float, layer: int) -> list[float]:
    centre, radius = _bounding_sphere(light, reach)
    x_axis, _, z_axis = light.axes.T.tolist()
    return [
        *(*light.position.tolist(), light.shape),
        *(*light.intensity.tolist(), reach),
        *(*x_axis, light.half_size[0]),
        *(*z_axis, light.half_size[1]),
        *_cone(light),
        *(light.diffuse_factor, light.specular_factor, light.receiver_set, layer),
        *(*centre.tolist(), radius),
        *(light.volume_factor, light.blocker_set, _widest_cosine(light), 0),
    ]


def _patterns(context: Context, lights: list[Light]) -> Texture:
    size = PATTERN_SIZE if len(lights) <= 16 else PATTERN_SIZE // 2
    patterns = Texture((size, size), layers=len(lights))
    # No camera has a say in a pattern. Images are read as sharply as by 16 samples, as the pattern is filtered again.
    view = View(Camera(np.eye(4), perspective(1, 0.1, 10)), (size, size), sample=Sample(0, 16))
    for layer, light in enumerate(lights):
        assert light.pattern
        edge = _cone(light)[0] if light.spot else 0.0
        params: dict[str, Uniform] = {
            "world_from_light": placed(light.axes * light.scale, light.position),
            "rotation": placed(light.axes, light.position),
            "half_size": np.array(light.half_size) / light.scale[:2],
            "widening": edge / math.sqrt(1 - edge**2) if edge > 0.1 else 1.0,  # as in pattern_uv()
            "is_area": light.is_area,
            "two": 2,
        }
        draw_tree(
            context,
            light.pattern,
            "Light",
            "lights/bake_pattern.frag.glsl",
            view,
            {"color": Layer(patterns, layer)},
            params,
        )
    return patterns
