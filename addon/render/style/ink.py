"""One sample's ink: edges are found in the G-buffer, become seeds, and flood outward to their width."""

import math
from dataclasses import dataclass

import numpy as np

from ...device import Block, Defines, Inputs, Rows, Texture, Uniform
from ...scene.materials import Attribute
from ...settings.declaration import uniforms
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..core.masks import DepthMask
from ..passes.gbuffer import BACKGROUND_DEPTH, GBuffer
from .line_tables import line_tables
from .sheet import Sheet, attribute_image

NAME = "lines"
LONGEST_RUN = 12  # pixels searched each way along an edge
STRAIGHTENING_REACH = 3  # pixels
NO_SEED = (-1e6, -1e6, 0.0, 0.0)  # as in lines/seed.glsl
LONGEST_MASKED_REACH = 24  # pixels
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
    defines = {"PAINTED": bool(settings.attribute), "HIDDEN": bool(front_depth), "ROUGH": settings.roughness > 0}
    seeds = _seeds(frame, "sow", mask, reads, defines)
    seeds = _seeds(frame, "straighten", mask, {"seeds": seeds, "params": Block({"reach": STRAIGHTENING_REACH})})

    reach = int(radius + 1.5)  # a seed lies up to a pixel from its texel, and its ink fades over another half
    inked = _near(frame, edges, reach + math.ceil(sheet.pixels(settings.wobble)) + 1)
    # Jumps of 2^n ... 2, and then ink.frag.glsl's of 1, reach 2^(n+1) - 1 pixels.
    for power in reversed(range(1, reach.bit_length())):
        seeds = _seeds(frame, "flood", inked, {"seeds": seeds, "params": Block({"jump": 2**power})})

    result = Ink(frame.texture(), frame.texture("R32F"))
    defines = {"TINTED": settings.tint > 0, "WOBBLY": settings.wobble > 0}
    bindings = Bindings({**shared, "seeds": seeds, "params": Block(params)}, defines)
    _draw(frame, "ink", inked, bindings, {"ink": result.color, "ink_depth": result.depth})
    return result


def _seeds(frame: Frame, shader: str, mask: DepthMask | None, reads: Inputs, defines: Defines | None = None) -> Texture:
    seeds = frame.texture("RGBA32F")
    _draw(frame, shader, mask, Bindings(reads, defines or {}), {"seed": seeds})
    return seeds


def _draw(frame: Frame, shader: str, mask: DepthMask | None, bindings: Bindings, writes: dict[str, Texture]) -> None:
    file = f"lines/{shader}.frag.glsl"
    if mask:
        mask.draw(NAME, file, bindings, None, writes, {"seed": NO_SEED, "ink_depth": (BACKGROUND_DEPTH,)})
    else:
        frame.graph.draw(NAME, file, bindings.inputs, writes, defines=bindings.defines)


def _near(frame: Frame, edges: Texture, reach: int) -> DepthMask | None:
    """A mask that holds all within `reach` pixels of an edge; none if that would leave little out."""
    if reach > LONGEST_MASKED_REACH:
        return None
    params = {"tile": max(2 * reach, 8)}
    tiles = frame.graph.texture(tuple(-(-side // params["tile"]) for side in frame.size), "R16F")
    frame.graph.draw(NAME, "lines/tiles.frag.glsl", {"edges": edges}, {"has_edge": tiles}, params)
    return DepthMask(frame.graph, NAME, "lines/near_tiles.frag.glsl", frame.size, Bindings({"tiles": tiles}), params)


def _fold_reach(frame: Frame) -> int:
    return min(max(round(Sheet.of(frame).pixels(frame.settings.lines.fold_size)), 2), LONGEST_FOLD)


def _chord(angle: float) -> float:
    """The distance between two normals that are `angle` apart."""
    return 2 * math.sin(angle / 2)


def _pixel_size(frame: Frame) -> float:
    """In metres; for a perspective, at a depth of 1."""
    return abs(float(frame.optics.unproject[0])) / frame.size[0]


def _thresholds(frame: Frame) -> Block:
    settings = frame.settings.lines
    return Block(
        {
            "kinds": sum(stroke.enabled << kind for kind, stroke in enumerate(settings.strokes)),
            "depth_step": settings.silhouettes.depth_step * Sheet.of(frame).shorter_side * _pixel_size(frame),
            "crease_turn": _chord(settings.creases.angle),
            # A crease spread over two pixels turns by 0.7 of its angle in one; a fold may not turn at its very crest.
            "least_turn": -1.0 if _has_folds(frame) else 0.69 * _chord(settings.creases.angle),
            "use_bump": settings.creases.use_bump,
            "ridge_turn": _chord(settings.ridges.angle),
            "valley_turn": _chord(settings.valleys.angle),
            "fold_reach": _fold_reach(frame),
            "one": 1,
        }
    )


def _find_edges(frame: Frame, shared: Inputs) -> tuple[Texture, DepthMask]:
    """The edges, and a mask that holds them all."""
    has_folds, reads, edges = _has_folds(frame), dict(shared), frame.texture("RG8")
    if has_folds:
        turns = reads["curvature"] = frame.texture("RG32F")
        params = {"reach": _fold_reach(frame)}
        frame.graph.draw("line curvature", "lines/curvature.frag.glsl", shared, {"turns": turns}, params)
    mask = DepthMask(frame.graph, NAME, "lines/candidates.frag.glsl", frame.size, Bindings(shared))
    _draw(frame, "edges", mask, Bindings(reads, {"FOLDS": has_folds}), {"edges": edges})
    return edges, mask


def _has_folds(frame: Frame) -> bool:
    return frame.settings.lines.ridges.enabled or frame.settings.lines.valleys.enabled


def _largest_radius(frame: Frame) -> float:
    """In pixels. It decides how many steps the flood takes."""
    settings, sheet = frame.settings.lines, Sheet.of(frame)
    strokes = [stroke for stroke in settings.strokes if stroke.enabled]
    width = max((sheet.pixels(it.width) for it in strokes if it.unit == "IMAGE"), default=0.0)
    if in_world := [it.world_width for it in strokes if it.unit == "WORLD"]:
        camera, (centres, halves) = frame.camera, frame.scene.geometry.boxes
        depths = (centres - camera.origin) @ camera.forward - halves @ np.abs(camera.forward)
        nearest = 1.0 if camera.is_orthographic else max(float(depths.min(initial=1e9)), camera.clip_range[0])
        width = max(width, max(in_world) / (nearest * _pixel_size(frame)))
    width *= settings.scale * line_tables(frame).largest_scale * (1 + 1.25 * settings.roughness)
    return min(width, max(WIDEST * sheet.shorter_side, 32)) / 2
