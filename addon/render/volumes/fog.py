"""The fog in front of each pixel's opaque surface."""

from dataclasses import dataclass

from ...device import LIGHT_COST, Texture
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..lights.table import light_table
from ..passes.gbuffer import gbuffer
from ..passes.light_culling import lamps_at_any_depth
from .froxels import froxels


@dataclass(frozen=True)
class Fog:
    light: Texture  # alpha is how much it hides
    transmittance: Texture


@once_per_frame
def fog(frame: Frame) -> Fog | None:
    """A draft takes the lamps' light from the grid; otherwise it is marched for each pixel, for sharp shafts."""
    if (grid := froxels(frame)) is None:
        return None
    bindings = Bindings({"view": frame.view.block, "gbuffer_depth": gbuffer(frame).depth})
    bindings |= grid.bindings(with_lamps=frame.sample.is_draft)
    if light_table(frame).lights and not frame.sample.is_draft:
        shafts = frame.texture()
        reads = bindings | lamps_at_any_depth(frame) | grid.medium
        steps = frame.settings.volumes.steps
        params = {"steps": steps, "spread": float(grid.cell_pixels > 1), "least_by_opacity": 0.5 * grid.is_textured}
        cost = light_table(frame).per_pixel * steps * LIGHT_COST
        frame.graph.draw(
            "light shafts",
            "volumes/shafts.frag.glsl",
            reads.inputs,
            {"shafts": shafts},
            params,
            reads.defines,
            cost=cost,
        )
        bindings |= Bindings({"shafts": shafts}, {"SHAFTS": 1})
    result = Fog(frame.texture(), frame.texture())
    writes = {"light": result.light, "transmittance": result.transmittance}
    frame.graph.draw("fog", "volumes/light.frag.glsl", bindings.inputs, writes, defines=bindings.defines)
    return result


def add_fog(frame: Frame, image: Texture) -> Texture:
    if (found := fog(frame)) is None:
        return image
    color = frame.texture()
    reads = {"image": image, "light": found.light, "transmittance": found.transmittance}
    frame.graph.draw("fog", "volumes/apply.frag.glsl", reads, {"color": color})
    return color
