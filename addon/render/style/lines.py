"""Ink lines: edges are found in the G-buffer, become seeds, and flood outward to their width."""

import math
from dataclasses import dataclass

import numpy as np

from ...device import Block, Inputs, Rows, Texture, Uniform
from ...scene.materials import Attribute
from ...settings.declaration import uniforms
from ..frame import Frame, once_per_frame
from ..passes.gbuffer import OPAQUE_ONLY, GBuffer, first_surfaces, gbuffer
from .line_tables import line_tables
from .sheet import Sheet, attribute_image

NAME = "lines"
LONGEST_RUN = 12  # pixels searched each way along an edge
STRAIGHTENING_REACH = 3  # pixels
LONGEST_FOLD = 48  # pixels
WIDEST = 0.25  # of the image's shorter side


@dataclass(frozen=True)
class Ink:
    color: Texture  # premultiplied
    depth: Texture


@once_per_frame
def ink(frame: Frame) -> Ink:
    """The lines of what is in front, glass included, whether or not the scene shows them."""
    return _draw(frame, first_surfaces(frame), frame.scene.film.alpha_threshold)


def add_lines(frame: Frame, color: Texture) -> Texture:
    return _over(frame, ink(frame).color, color) if frame.settings.lines.enabled else color


def add_hidden_lines(frame: Frame, opaque: Texture) -> Texture:
    """The lines behind transparent surfaces, which then tint and bend them."""
    if not frame.settings.lines.enabled or first_surfaces(frame) is gbuffer(frame):
        return opaque
    return _over(frame, _draw(frame, gbuffer(frame), OPAQUE_ONLY, first_surfaces(frame).depth).color, opaque)


def inked_depth(frame: Frame, depth: Texture) -> Texture:
    """For depth of field: half of a silhouette's ink lies on what is behind it, and must not take that blur."""
    return _over(frame, ink(frame).depth, depth, is_depth=True) if frame.settings.lines.enabled else depth


def _over(frame: Frame, top: Texture, image: Texture, is_depth: bool = False) -> Texture:
    result = frame.texture(image.format)
    frame.graph.draw(
        NAME, "lines/over.glsl", {"ink": top, "image": image}, {"result": result}, None, {"DEPTH": is_depth}
    )
    return result


def _draw(frame: Frame, surfaces: GBuffer, alpha_threshold: float, front_depth: Texture | None = None) -> Ink:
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

    reads = {**shared, "edges": _find_edges(frame, shared)}
    if settings.attribute:
        reads["painted_width"] = attribute_image(frame, NAME, Attribute("factor", settings.attribute), alpha_threshold)
    if front_depth:
        reads["front_depth"] = front_depth
    rough, seeds = frame.texture("RGBA32F"), frame.texture("RGBA32F")
    defines = {"PAINTED": bool(settings.attribute), "HIDDEN": bool(front_depth), "ROUGH": settings.roughness > 0}
    frame.graph.draw(NAME, "lines/sow.glsl", reads, {"seed": rough}, params, defines)
    frame.graph.draw(NAME, "lines/straighten.glsl", {"seeds": rough}, {"seed": seeds}, {"reach": STRAIGHTENING_REACH})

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


def _find_edges(frame: Frame, shared: Inputs) -> Texture:
    has_folds = frame.settings.lines.ridges.enabled or frame.settings.lines.valleys.enabled
    reads, edges = dict(shared), frame.texture("RG8")
    if has_folds:
        turns = reads["curvature"] = frame.texture("RG32F")
        frame.graph.draw(
            "line curvature", "lines/curvature.glsl", shared, {"turns": turns}, {"reach": _fold_reach(frame)}
        )
    frame.graph.draw(NAME, "lines/edges.glsl", reads, {"edges": edges}, defines={"FOLDS": has_folds})
    return edges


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
