"""Cel shading of the opaque surfaces."""

from collections.abc import Callable

from ...device import LIGHT_COST, Texture, Uniform
from ...scene.materials import Attribute
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.gpu_scene import gpu_scene
from ..lights.sky import background, sky
from ..lights.table import light_table
from ..passes.ao import ambient_occlusion
from ..passes.gbuffer import OPAQUE_ONLY, gbuffer
from ..passes.light_culling import lamps
from ..shadows.maps import traced_shadows
from .looks import is_toon, look_tables, toon_bindings
from .sheet import Sheet, attribute_image, constant
from .toon_inputs import toon_inputs

NAME = "toon"
SMOOTHING_TAPS = 6  # to each side
SMOOTHING_STRIDE = 2.5  # pixels at 1080p
KEEP_BACKGROUND = (0.0, 0.0, 0.0, -1.0)

type Lazy = Callable[[], Texture]  # its passes are added only if it is called


def add_toon(frame: Frame, realistic: Lazy, ambient: Lazy) -> Texture:
    """`realistic`, with the toon materials painted over it. `ambient` is diffuse light from the world and bounces."""
    settings, film = frame.settings.toon, frame.scene.film
    toons = [is_toon(frame, material) for material in frame.scene.geometry.materials]
    has_paper = settings.enabled and settings.use_paper
    if not (any(toons) or has_paper):
        return realistic()
    paper = (0.0,) * 4 if film.is_transparent else (*settings.paper_color, 1.0) if has_paper else KEEP_BACKGROUND
    behind = background(frame) if paper is KEEP_BACKGROUND else constant(frame, 0)
    return _shade(frame, behind if all(toons) else realistic(), ambient, paper, is_light_pass=False)


def cel_light(frame: Frame, ambient: Lazy) -> Texture:
    """What multiplies the colour of each surface, be it toon or not; 1 on the background."""
    return _shade(frame, constant(frame, 0), ambient, KEEP_BACKGROUND, is_light_pass=True)


def _shade(frame: Frame, beneath: Texture, ambient: Lazy, paper: tuple[float, ...], is_light_pass: bool) -> Texture:
    surfaces, pattern = gbuffer(frame), frame.settings.toon.pattern
    bindings = surfaces.bindings | lamps(frame, surfaces.depth) | sky(frame).bindings | toon_bindings(frame)
    bindings |= toon_inputs(frame) | traced_shadows(frame)
    bindings |= Bindings({"instances": gpu_scene(frame).instances, "beneath": beneath}) | _smoothed(frame, ambient)
    if pattern.enabled and pattern.mapping == "UV":
        bindings |= Bindings({"uv_map": attribute_image(frame, NAME, Attribute("uv"), OPAQUE_ONLY)}, {"TOON_UV": 1})
    color = frame.texture()
    cost = light_table(frame).per_pixel * LIGHT_COST
    params: dict[str, Uniform] = {"paper": tuple(map(float, paper)), "is_light_pass": is_light_pass}
    frame.graph.draw(
        NAME, "toon/deferred.frag.glsl", bindings.inputs, {"color": color}, params, bindings.defines, cost=cost
    )
    return color


def _smoothed(frame: Frame, ambient: Lazy) -> Bindings:
    looks = look_tables(frame).looks
    has_bounce, has_occlusion = any(look.bounce_tint for look in looks), any(look.occlusion for look in looks)
    if not (has_bounce or has_occlusion):
        return Bindings()
    light = ambient() if has_bounce else constant(frame, 1)
    visibility = ambient_occlusion(frame) if has_occlusion else constant(frame, 1)
    stride = max(round(Sheet.of(frame).pixels(SMOOTHING_STRIDE)), 1)
    for direction in ((1, 0), (0, 1)):
        reads = {**gbuffer(frame).shapes.inputs, "ambient": light, "occlusion": visibility}
        light = visibility = frame.texture()
        params = {"direction": direction, "radius": SMOOTHING_TAPS, "stride": stride}
        frame.graph.draw("toon smoothing", "toon/smooth.frag.glsl", reads, {"smoothed": light}, params)  # type: ignore[arg-type]
    return Bindings({"smooth_ambient": light}, {"TOON_AMBIENT": 1})
