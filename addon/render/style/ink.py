"""Lines from the image: edges are found in the G-buffer, become seeds, and flood outward to their width."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...device import Block, Defines, Inputs, Texture
from ...settings.style.lines import Kind
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..core.masks import DepthMask
from ..geometry.gpu_scene import gpu_scene
from ..passes.gbuffer import BACKGROUND_DEPTH
from .line_tables import line_tables
from .pen import NAME, max_radius, pixel_size, widths_at
from .sheet import Sheet, island_image
from .strokes.plan import leaves_only_boundaries, stroked_kinds

LONGEST_RUN = 12  # pixels searched each way along an edge
STRAIGHTENING_REACH = 3  # pixels
NO_SEED = (-1e6, -1e6, 0.0, 0.0)  # as in lines/seed.glsl
LONGEST_MASKED_REACH = 24  # pixels
LONGEST_FOLD = 48  # pixels
JUMP_FADE = 4  # a jump in depth fades over this many times the range that an angle does


@dataclass(frozen=True)
class Ink:
    color: Texture  # premultiplied
    depth: Texture

    @classmethod
    def blank(cls, frame: Frame) -> "Ink":
        return cls(frame.texture(), frame.texture("R32F"))

    @property
    def outputs(self) -> dict[str, Texture]:
        return {"ink": self.color, "ink_depth": self.depth}


def image_ink(frame: Frame, bindings: Bindings, depth: Texture, alpha_threshold: float, shift: Floats) -> Ink:
    """`bindings` are the G-buffer's and the pen's, with `front_depth` for what is behind glass.

    The ink is moved by `shift`, in pixels.
    """
    radius, shared = _largest_radius(frame), {**bindings.inputs, "lines": _thresholds(frame)}
    if _has_loose_parts(frame):
        shared["islands"] = island_image(frame, NAME, depth, alpha_threshold)
        shared["instances"] = gpu_scene(frame).instances
    edges, mask = _find_edges(frame, shared)
    params = Block({"largest_radius": radius, "longest_run": LONGEST_RUN})
    seeds = _seeds(frame, "sow", mask, {**shared, "edges": edges, "params": params}, bindings.defines)
    seeds = _seeds(frame, "straighten", mask, {"seeds": seeds, "params": Block({"reach": STRAIGHTENING_REACH})})

    reach = int(radius + 1.5)  # a seed lies up to a pixel from its texel, and its ink fades over another half
    inked = _near(frame, edges, reach + math.ceil(Sheet.of(frame).pixels(frame.settings.lines.wobble)) + 1)
    # Jumps of 2^n ... 2, and then ink.frag.glsl's of 1, reach 2^(n+1) - 1 pixels.
    for power in reversed(range(1, reach.bit_length())):
        seeds = _seeds(frame, "flood", inked, {"seeds": seeds, "params": Block({"jump": 2**power})})

    result = Ink.blank(frame)
    reads = {**shared, "seeds": seeds, "params": Block({"shift": shift})}
    _draw(frame, "ink", inked, Bindings(reads, bindings.defines), result.outputs)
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


def _thresholds(frame: Frame) -> Block:
    settings = frame.settings.lines
    return Block(
        {
            "kinds": sum(style.enabled << kind for kind, style in enumerate(settings.kinds)),
            "stroked_kinds": sum(1 << kind for kind in stroked_kinds(settings)),
            "min_size": Sheet.of(frame).pixels(settings.strokes.min_size),
            "max_island_jump": 1.0 if settings.strokes.is_broken else 1e30,
            "fade": max(float(settings.fade), 1e-6),
            "jump_fade": max(JUMP_FADE * settings.fade, 1e-6),
            "depth_step": settings.silhouettes.depth_step * Sheet.of(frame).shorter_side * pixel_size(frame),
            "crease_angle": float(settings.creases.angle),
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
    has_folds, reads, edges = _has_folds(frame), dict(shared), frame.texture("RGBA8")
    defines = {"ISLANDS": "islands" in shared}
    if has_folds:
        turns = reads["curvature"] = frame.texture("RG32F")
        params = {"reach": _fold_reach(frame)}
        frame.graph.draw("line curvature", "lines/curvature.frag.glsl", shared, {"turns": turns}, params)
    quick = Bindings(shared, defines | {"ONLY_BOUNDARIES": leaves_only_boundaries(frame)})
    mask = DepthMask(frame.graph, NAME, "lines/candidates.frag.glsl", frame.size, quick)
    _draw(frame, "edges", mask, Bindings(reads, defines | {"FOLDS": has_folds}), {"edges": edges})
    return edges, mask


def _has_loose_parts(frame: Frame) -> bool:
    settings = frame.settings.lines
    if not (settings.strokes.enabled and settings.strokes.use_parts and settings.creases.enabled):
        return False
    return any(it.mesh.wireframe and it.mesh.wireframe.topology.has_islands for it in frame.scene.geometry.models)


def _has_folds(frame: Frame) -> bool:
    return frame.settings.lines.ridges.enabled or frame.settings.lines.valleys.enabled


def _largest_radius(frame: Frame) -> float:
    """In pixels. It decides how many steps the flood takes."""
    settings = frame.settings.lines
    drawn, nearest = [kind for kind in Kind if kind < Kind.MARKED and settings.kinds[kind].enabled], 1.0
    if any(settings.kinds[kind].unit == "WORLD" for kind in drawn):
        camera, (centres, halves) = frame.camera, frame.scene.geometry.boxes
        depths = (centres - camera.origin) @ camera.forward - halves @ np.abs(camera.forward)
        nearest = max(float(depths.min(initial=1e9)), camera.clip_range[0], 1e-9)
    width = float(widths_at(frame, np.array(drawn, dtype=int), nearest).max(initial=0))
    return min(width * line_tables(frame).largest_scale / 2, max_radius(frame))
