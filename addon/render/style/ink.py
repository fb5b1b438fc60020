"""One sample's ink: edges are found in the G-buffer, become seeds, and flood outward to their width."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ... import device
from ...device import Block, Defines, Inputs, Outputs, Rows, Source, Texture, Uniform
from ...device.geometry import screen_triangle
from ...scene.materials import Attribute
from ...settings.declaration import uniforms
from ..frame import Frame
from ..passes.gbuffer import GBuffer
from .line_tables import line_tables
from .sheet import Sheet, attribute_image

NAME = "lines"
LONGEST_RUN = 12  # pixels searched each way along an edge
STRAIGHTENING_REACH = 3  # pixels
NO_SEED = (-1e6, -1e6, 0.0, 0.0)  # as in lines/seed.glsl
LONGEST_FOLD = 48  # pixels
WIDEST = 0.25  # of the image's shorter side


@dataclass(frozen=True)
class Ink:
    color: Texture  # premultiplied
    depth: Texture


def draw_ink(frame: Frame, surfaces: GBuffer, alpha_threshold: float, front_depth: Texture | None = None) -> Ink:
    settings, sheet = frame.settings.lines, Sheet.of(frame)
    shared = {**surfaces.bindings.inputs, **line_tables(frame).inputs, "lines": _thresholds(frame)}
    widths = [
        (sheet.pixels(it.width), 0, 0, 0) if it.unit == "IMAGE" else (0, it.world_width, 0, 0)
        for it in settings.strokes
    ]
    radius = _largest_radius(frame)
    params: dict[str, Uniform] = uniforms(settings) | {
        "widths": Rows(np.array(widths) * settings.scale),
        "colors": Rows(np.array([(*stroke.color, 1) for stroke in settings.strokes])),
        "largest_radius": radius,
        "longest_run": LONGEST_RUN,
        "corner": sheet.corner,
        "wobble": sheet.pixels(settings.wobble),
        "noise_size": sheet.pixels(settings.noise_size),
        "stream": 2 * math.floor(frame.scene.frame / settings.noise_hold) if settings.noise_hold else 0,
    }

    edges, mask = _find_edges(frame, shared)
    reads = {**shared, "edges": edges, "params": Block(params)}
    if settings.attribute:
        reads["painted_width"] = attribute_image(frame, NAME, Attribute("factor", settings.attribute), alpha_threshold)
    if front_depth:
        reads["front_depth"] = front_depth
    rough, seeds = frame.texture("RGBA32F"), frame.texture("RGBA32F")
    defines = {"PAINTED": bool(settings.attribute), "HIDDEN": bool(front_depth), "ROUGH": settings.roughness > 0}
    _on_edges(frame, "lines/sow.glsl", reads, rough, mask, defines)
    _on_edges(
        frame,
        "lines/straighten.glsl",
        {"seeds": rough, "params": Block({"reach": STRAIGHTENING_REACH})},
        seeds,
        mask,
        {},
    )

    # Jumps of 2^n ... 2, and then ink.glsl's of 1, reach 2^(n+1) - 1 pixels. A seed lies up to 1 from its texel.
    for power in reversed(range(1, int(radius + 1.49).bit_length())):
        earlier, seeds = seeds, frame.texture("RGBA32F")
        frame.graph.draw("line flood", "lines/flood.glsl", {"seeds": earlier}, {"seed": seeds}, {"jump": 2**power})

    result = Ink(frame.texture(), frame.texture("R32F"))
    writes = {"ink": result.color, "ink_depth": result.depth}
    defines = {"TINTED": settings.tint > 0, "WOBBLY": settings.wobble > 0}
    frame.graph.draw(NAME, "lines/ink.glsl", {**shared, "seeds": seeds}, writes, params, defines)
    return result


def _fold_reach(frame: Frame) -> int:
    return min(max(round(Sheet.of(frame).pixels(frame.settings.lines.fold_size)), 2), LONGEST_FOLD)


def _chord(angle: float) -> float:
    """The distance between two normals that are `angle` apart."""
    return 2 * math.sin(angle / 2)


def _pixel_size(frame: Frame) -> float:
    """In metres; for a perspective, at a depth of 1."""
    return abs(float(frame.camera.unproject[0])) / frame.size[0]


def _thresholds(frame: Frame) -> Block:
    settings = frame.settings.lines
    return Block(
        {
            "kinds": sum(stroke.enabled << kind for kind, stroke in enumerate(settings.strokes)),
            "depth_step": settings.silhouettes.depth_step * Sheet.of(frame).shorter_side * _pixel_size(frame),
            "crease_turn": _chord(settings.creases.angle),
            "use_bump": settings.creases.use_bump,
            "ridge_turn": _chord(settings.ridges.angle),
            "valley_turn": _chord(settings.valleys.angle),
            "fold_reach": _fold_reach(frame),
            "one": 1,
        }
    )


def _find_edges(frame: Frame, shared: Inputs) -> tuple[Texture, Texture]:
    """The edges, and a depth buffer that lets only the pixels that have one pass."""
    has_folds = frame.settings.lines.ridges.enabled or frame.settings.lines.valleys.enabled
    reads, edges = dict(shared), frame.texture("RG8")
    if has_folds:
        turns = reads["curvature"] = frame.texture("RG32F")
        frame.graph.draw(
            "line curvature", "lines/curvature.glsl", shared, {"turns": turns}, {"reach": _fold_reach(frame)}
        )
    mask, source = frame.texture("DEPTH_COMPONENT32F"), Source("lines/edges.glsl", writes_depth=True)
    run = partial(_with_depth, source, reads, {"edges": edges}, {"FOLDS": has_folds}, mask)
    frame.graph.add(NAME, reads.values(), [edges, mask], run)
    return edges, mask


def _on_edges(frame: Frame, shader: str, reads: Inputs, seeds: Texture, mask: Texture, defines: Defines) -> None:
    """A pass whose long shader the depth test keeps off most of the image."""

    def run() -> None:
        seeds.clear(*NO_SEED)
        _with_depth(Source(shader), reads, {"seed": seeds}, defines, mask)

    frame.graph.add(NAME, [*reads.values(), mask], [seeds], run)


def _with_depth(source: Source, reads: Inputs, writes: Outputs, defines: Defines, mask: Texture) -> None:
    test = "ALWAYS" if source.writes_depth else "GREATER"
    with device.target(writes, mask, depth_test=test, depth_write=source.writes_depth):
        screen_triangle().draw(device.program(source, reads, writes, defines))


def _largest_radius(frame: Frame) -> float:
    """In pixels. It decides how many steps the flood takes."""
    settings, sheet, camera = frame.settings.lines, Sheet.of(frame), frame.camera
    strokes = [stroke for stroke in settings.strokes if stroke.enabled]
    width = max((sheet.pixels(it.width) for it in strokes if it.unit == "IMAGE"), default=0.0)
    if in_world := [it.world_width for it in strokes if it.unit == "WORLD"]:
        centres, halves = frame.scene.geometry.boxes
        depths = (centres - camera.origin) @ camera.forward - halves @ np.abs(camera.forward)
        nearest = 1.0 if camera.is_orthographic else max(float(depths.min(initial=1e9)), camera.clip_range[0])
        width = max(width, max(in_world) / (nearest * _pixel_size(frame)))
    width *= settings.scale * line_tables(frame).largest_scale * (1 + 1.25 * settings.roughness)
    return min(width, max(WIDEST * sheet.shorter_side, 32)) / 2
