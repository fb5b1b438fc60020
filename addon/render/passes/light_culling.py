"""Lists the lights that reach each tile of the image, so that a pixel pays only for those."""

from ...device import Texture
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..lights.table import FEW_LIGHTS, light_table
from ..shadows.maps import shadows

TILE_SIZE = 16  # as in light_culling/tiles.glsl


def lamps(frame: Frame, depth: Texture | None) -> Bindings:
    """For lighting/direct.glsl. With `depth`, the lists hold only for the surfaces in it."""
    table = light_table(frame)
    bindings = table.bindings | shadows(frame) | Bindings(includes=("lighting/direct.glsl",))
    count = len(table.lights)
    if count <= FEW_LIGHTS:
        return bindings
    across, up = (-(-side // TILE_SIZE) for side in frame.size)
    view = {"view": frame.view.block}
    reads = {**view, "lights": table.bindings.inputs["lights"]}
    if depth:
        ranges = reads["tile_depths"] = frame.graph.texture((across, up), "RG32F")
        frame.graph.draw(
            "light culling",
            "light_culling/tile_depths.frag.glsl",
            {**view, "gbuffer_depth": depth},
            {"depth_range": ranges},
            {"tile_size": TILE_SIZE},
        )
    masks = frame.graph.texture((across, up * -(-count // 32)), "R32UI")
    params = {"tile_size": TILE_SIZE, "count": count}
    frame.graph.draw(
        "light culling", "light_culling/cull.frag.glsl", reads, {"mask": masks}, params, {"BY_DEPTH": bool(depth)}
    )
    return bindings | Bindings({"light_tiles": masks}, {"TILED_LIGHTS": 1})


@once_per_frame
def lamps_at_any_depth(frame: Frame) -> Bindings:
    return lamps(frame, None)
