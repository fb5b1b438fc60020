"""The frame from top to bottom, for the viewport and the final render alike. docs/architecture.md has a table of it.

Each step adds its passes to the frame graph once, however often it is asked for, and none if its cache still holds.
A step that is skipped here runs later if another needs it, as fog needs shadow maps. The mean of an image's samples
then goes through the denoiser (renderer.py) and the camera and film effects (post/chain.py).
"""

from functools import partial

from ..device import Texture
from ..scene.materials import Feature
from .core.frame import Frame, once_per_frame
from .denoising.denoiser import Guides
from .geometry.gpu_scene import gpu_scene
from .gi.lookup import has_bounces
from .gi.lpv import lpv_light
from .gi.probes import probes
from .gi.radiance import radiance
from .gi.rsm import vpls
from .gi.voxels import voxels
from .lights.sky import sky
from .lights.table import light_table
from .optics import blurred
from .passes.ambient import Ambient, Sources, ambient
from .passes.antialias import add_antialiasing
from .passes.gbuffer import gbuffer, scene_features
from .passes.lighting import SurfaceLight, combine, direct_light
from .passes.shadow_catchers import without_catchers
from .passes.subsurface import scatter_subsurface, transmit_subsurface
from .path_tracing.integrator import TracedLight, is_path_traced, trace_light
from .shadows.maps import shadows
from .style.lines import add_lines, add_lines_behind_glass
from .style.looks import is_toon
from .style.toon import add_toon
from .transparency.layers import add_transparency, add_transparent_guides
from .volumes.fog import add_fog


@once_per_frame
def combined(frame: Frame) -> Texture:
    """One sample of the image: linear light with premultiplied alpha."""
    is_realistic = not all(is_toon(frame, each) for each in frame.scene.geometry.materials)

    # In world space, and kept from frame to frame.
    gpu_scene(frame)
    sky(frame)
    light_table(frame)
    if not _traces_lamps(frame):
        shadows(frame)
    if is_realistic and has_bounces(frame) and not is_path_traced(frame):
        _cache_bounced_light(frame)

    # The opaque surfaces.
    gbuffer(frame)
    color = without_catchers(frame, opaque_color(frame))

    # What lies in front of them.
    color = add_lines_behind_glass(frame, color)
    color = add_fog(frame, color)
    color = add_transparency(frame, color)
    inked = add_lines(frame, color)

    # Depth of field, motion blur and anti-aliasing.
    if (soft := blurred(frame, inked)) is not inked:
        return add_antialiasing(frame, soft, is_blurred=True)
    return add_lines(frame, add_antialiasing(frame, color))  # ink has smooth edges of its own


def _cache_bounced_light(frame: Frame) -> None:
    voxels(frame)
    radiance(frame)  # lamps light the voxels, and that light bounces among them
    if frame.settings.gi.method in ("PROBES", "RSM", "LPV"):  # otherwise only glass and fog ask for them
        probes(frame)
    if frame.settings.gi.method == "RSM" and light_table(frame).lights:
        vpls(frame)
    if frame.settings.gi.method == "LPV" and light_table(frame).lights:
        lpv_light(frame)


@once_per_frame
def opaque_color(frame: Frame) -> Texture:
    """In front of the background. Toon takes the realistic light only if some material shows it."""
    return add_toon(frame, partial(_light_opaque, frame), lambda: ambient_light(frame).diffuse)


def _light_opaque(frame: Frame) -> Texture:
    if is_path_traced(frame):
        light = _path_traced(frame).light
        return combine(frame, light) if _traces_lamps(frame) else combine(frame, lamp_light(frame), light)
    direct = lamp_light(frame)  # light culling, deferred lighting, subsurface scattering
    indirect = ambient_light(frame)  # the GI gather or ambient occlusion, then screen-space reflections
    return combine(frame, direct, indirect)


# The parts of the light. Render passes also ask for them one by one.


def _traces_lamps(frame: Frame) -> bool:
    """The other shadow filters are looks that only the maps can give."""
    return is_path_traced(frame) and frame.settings.shadows.filter == "PCSS"


def _traced(frame: Frame, sources: Sources) -> SurfaceLight:
    return trace_light(frame, gbuffer(frame), sources).light


@once_per_frame
def lamp_light(frame: Frame) -> SurfaceLight:
    if _traces_lamps(frame):
        return _traced(frame, Sources.LAMPS)
    return scatter_subsurface(frame, transmit_subsurface(frame, direct_light(frame)))


@once_per_frame
def cached_ambient(frame: Frame) -> Ambient:
    return ambient(frame, lamp_light(frame), Sources.SKY | Sources.EMISSION)


@once_per_frame
def ambient_light(frame: Frame) -> SurfaceLight:
    """From the sky, from emitters and from other surfaces."""
    if is_path_traced(frame):
        return _traced(frame, ~Sources.LAMPS)
    return scatter_subsurface(frame, cached_ambient(frame).light)


@once_per_frame
def scene_light(frame: Frame) -> SurfaceLight:
    """The part of the ambient light that comes from other surfaces."""
    if is_path_traced(frame):
        return _traced(frame, Sources.EMISSION | Sources.BOUNCE)
    return scatter_subsurface(frame, ambient(frame, lamp_light(frame), Sources.EMISSION).light)


@once_per_frame
def bounced_light(frame: Frame) -> SurfaceLight:
    """The part of that which they reflect, and do not emit."""
    if Feature.EMISSION not in scene_features(frame):
        return scene_light(frame)
    if is_path_traced(frame):
        return _traced(frame, Sources.BOUNCE)
    return scatter_subsurface(frame, ambient(frame, lamp_light(frame), Sources(0), cached_ambient(frame).light).light)


@once_per_frame
def _path_traced(frame: Frame) -> TracedLight:
    """All the light on the opaque surfaces, in one go."""
    sources = ~Sources(0) if _traces_lamps(frame) else ~Sources.LAMPS
    return trace_light(frame, gbuffer(frame), sources, skips=partial(is_toon, frame))


def light_terms(frame: Frame, is_direct: bool) -> list[tuple[int, SurfaceLight]]:
    """What adds up to the light of the opaque surfaces, or to the part that has not bounced. Each has its sign."""
    if not is_path_traced(frame):
        terms = [(1, lamp_light(frame)), (1, ambient_light(frame))]
        return [*terms, (-1, bounced_light(frame))] if is_direct else terms
    if (key := (light_terms, is_direct)) not in frame.built:
        sources = ~Sources(0) if _traces_lamps(frame) else ~Sources.LAMPS
        if is_direct or any(is_toon(frame, each) for each in frame.scene.geometry.materials):
            frame.built[key] = _traced(frame, sources & ~Sources.BOUNCE if is_direct else sources)
        else:
            frame.built[key] = _path_traced(frame).light
    return [(1, frame.built[key])] if _traces_lamps(frame) else [(1, frame.built[key]), (1, lamp_light(frame))]


@once_per_frame
def guides(frame: Frame) -> Guides:
    """For the denoiser. The frame must be path traced."""
    stacked = add_transparent_guides(frame, _path_traced(frame).guides)
    return Guides(add_lines(frame, stacked.albedo), stacked.normal)
