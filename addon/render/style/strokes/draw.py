"""The passes of strokes: visibility and shape in the atlas, then a ribbon for each segment."""

from dataclasses import dataclass

import numpy as np

from .... import device
from ....device import Batch, Block, IndexBuffer, Source, Texture, VertexBuffer
from ....settings.style.lines import Kind
from ...core.bindings import Bindings
from ...core.cache import Context, cached
from ...core.frame import Frame
from ...passes.gbuffer import BACKGROUND_DEPTH
from ..ink import JUMP_FADE, Ink
from ..pen import NAME
from ..sheet import Sheet
from .brush import brush
from .plan import replaced_kinds
from .table import StrokeTable, stroke_table

BATCH_SIZE = 512  # segments: an instance of only two triangles would leave most of a GPU idle
BEND_REACH = 30  # pixels at 1080p, to each side
_RIBBONS = Source(
    "strokes/ribbon.frag.glsl",
    "strokes/ribbon.vert.glsl",
    attributes=(("VEC3", "corner"),),
    varyings=(("INT", "segment_index"),),
    writes_depth=True,
)


@dataclass(frozen=True)
class Atlas:
    """See strokes/visibility.frag.glsl."""

    table: StrokeTable
    points: Texture
    looks: Texture


def stroke_atlas(frame: Frame, bindings: Bindings) -> Atlas | None:
    """`bindings` are the G-buffer's and the pen's, with `front_depth` for what is behind glass."""
    table, shift = stroke_table(frame)
    if table is None:
        return None
    settings, sheet = frame.settings.lines, Sheet.of(frame)
    style, hidden, graph = settings.strokes.in_effect, settings.hidden, frame.graph
    tables = {"segments": table.segments, "segment_of_texel": table.segment_of_texel}
    points, plain, looks = (graph.texture(table.segment_of_texel.size, "RGBA32F") for _ in range(3))
    params = Block(
        {
            "shift": shift,
            "shown_kinds": sum(1 << kind for kind in (*replaced_kinds(settings), Kind.MARKED, Kind.BORDER)),
            "depth_step": settings.silhouettes.depth_step * sheet.shorter_side,
            "jump_fade": max(JUMP_FADE * settings.fade, 1e-6),
            # A crease under a silhouette lets that fade out, but would fill the gaps of its dashes.
            "is_exclusive": style.is_broken,
            "hidden_opacity": float(hidden.opacity * (hidden.enabled and "front_depth" not in bindings.inputs)),
            "hidden_by_others": hidden.use_others,
            "taps": 6,
            "one": 1,
        }
    )
    reads, writes = {**bindings.inputs, **tables, "params": params}, {"point": points, "look": plain}
    graph.draw(NAME, "strokes/visibility.frag.glsl", reads, writes, defines=bindings.defines)
    params = Block(
        {
            "taper": sheet.pixels(style.taper),
            "tip": float(style.tip),
            "taper_shape": float(style.taper_shape),
            "curvature_pressure": float(style.curvature_pressure),
            "bend_reach": sheet.pixels(BEND_REACH),
            "dashes": (sheet.pixels(style.dash), sheet.pixels(style.gap)),
            "hidden_dashes": (sheet.pixels(hidden.dash), sheet.pixels(hidden.gap)),
        }
    )
    reads = {**tables, "points": points, "plain_looks": plain, "params": params}
    graph.draw(NAME, "strokes/shape.frag.glsl", reads, {"look": looks})
    return Atlas(table, points, looks)


def add_strokes(frame: Frame, bindings: Bindings, beneath: Ink) -> Ink:
    atlas, settings = stroke_atlas(frame, bindings), frame.settings.lines
    image = brush(frame)
    if atlas is None:
        return beneath
    drawn, z_buffer = Ink.blank(frame), frame.texture("DEPTH_COMPONENT32F")
    params = {
        "count": atlas.table.count,
        "is_filtered": not frame.sample.is_draft and frame.scene.film.filter_size >= 1,
        "batch_size": BATCH_SIZE,
        "hidden_opacity": float(settings.hidden.opacity),
        "brush_length": Sheet.of(frame).pixels(settings.strokes.brush_length),
    }
    reads = {**bindings.inputs, "segments": atlas.table.segments, "points": atlas.points, "looks": atlas.looks}
    reads |= {"params": Block(params)} | ({"brush": image} if image else {})
    defines = {"WOBBLY": settings.wobble > 0, "BRUSH": image is not None}

    def run() -> None:
        drawn.color.clear()
        drawn.depth.clear(BACKGROUND_DEPTH)
        z_buffer.clear(1.0)
        with device.target(drawn.outputs, z_buffer, depth_test="LESS"):
            program = device.program(_RIBBONS, reads, drawn.outputs, defines)
            _rectangles(frame).draw(program, -(-atlas.table.count // BATCH_SIZE))

    frame.graph.add(NAME, reads.values(), [drawn.color, drawn.depth, z_buffer], run)
    merged = Ink.blank(frame)
    layers = {"stroke_ink": drawn.color, "stroke_depth": drawn.depth}
    layers |= {"image_ink": beneath.color, "image_depth": beneath.depth}
    frame.graph.draw(NAME, "strokes/merge.frag.glsl", layers, merged.outputs)
    return merged


@cached
def _rectangles(context: Context) -> Batch:
    corners = [(along, across, index) for index in range(BATCH_SIZE) for along in (-1, 1) for across in (-1, 1)]
    triangles = 4 * np.arange(BATCH_SIZE)[:, None, None] + np.array([(0, 2, 1), (1, 2, 3)])
    return Batch([VertexBuffer("corner", np.array(corners, dtype=np.float32))], IndexBuffer(triangles.reshape(-1, 3)))
