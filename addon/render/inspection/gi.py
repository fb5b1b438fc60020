"""Pictures of what the caches hold, for the viewport's inspection views."""

from ...device import Texture, Uniform
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..gi.lookup import open_sky, voxel_light
from ..gi.lpv import lpv_light
from ..gi.radiance import radiance
from ..lights.table import light_table
from ..passes.gbuffer import gbuffer
from ..passes.ssr import ssr_grid
from ..pipeline import cached_ambient


def inspect_indirect(frame: Frame, kind: str) -> Texture:
    """Linear and opaque. `kind` is PROBES, VOXELS, LPV or REFLECTION_HITS; the first three work with any method."""
    bindings, color = gbuffer(frame).shapes | open_sky(frame), frame.texture()
    params: dict[str, Uniform] = {}
    if kind == "REFLECTION_HITS":
        if traced := cached_ambient(frame).reflections:
            bindings |= Bindings({"traced": traced.specular_radiance, "hits": traced.hits}, {"SHOWS_HITS": 1})
            params = ssr_grid(frame).params
    elif len(frame.scene.geometry):
        bindings |= _cache(frame, kind)
    frame.graph.draw(
        "inspection", "inspection/gi.frag.glsl", bindings.inputs, {"color": color}, params, bindings.defines
    )
    return color


def _cache(frame: Frame, kind: str) -> Bindings:
    if kind == "PROBES":
        return radiance(frame).harmonics(frame) | Bindings(defines={"SHOWS_PROBES": 1, "HAS_PROBES": 1})
    if kind == "VOXELS":
        return voxel_light(frame) | Bindings(defines={"SHOWS_VOXELS": 1})
    return lpv_light(frame) | Bindings(defines={"SHOWS_LPV": 1}) if light_table(frame).lights else Bindings()
