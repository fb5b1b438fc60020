"""Which lines the settings ask of meshes, and which instances can give them."""

import numpy as np

from ....arrays import Mask
from ....scene.geometry import Flags, Geometry
from ....scene.materials import Feature, Material
from ....scene.topology import EdgeFlag
from ....settings.style.lines import Kind, Lines
from ...core.cache import Context, cached
from ...core.frame import Frame
from .features import Selection

MAX_EDGES = 4_000_000  # of all instances together: each is looked at in Python, for every view
MAX_MOVING_EDGES = 500_000
MODEL_COST = 5000  # a mesh takes as long as this many more edges
_HOLED = Feature.CUT_OUT | Feature.BLENDED


def selection(settings: Lines) -> Selection:
    strokes, marked, hidden = settings.strokes, settings.marked, settings.hidden.enabled
    replaced = replaced_kinds(settings)
    has_silhouettes = Kind.SILHOUETTE in replaced or (hidden and settings.silhouettes.enabled)
    marks = EdgeFlag.MARKED | EdgeFlag.SHARP * marked.use_sharp | EdgeFlag.SEAM * marked.use_seams
    return Selection(
        marks=int(marks) * marked.enabled,
        border_kind=Kind.BORDER if settings.borders.enabled else Kind.SILHOUETTE if has_silhouettes else None,
        has_materials=Kind.MATERIAL_BOUNDARY in replaced,
        has_creases=Kind.CREASE in replaced or (hidden and settings.creases.enabled),
        has_silhouettes=has_silhouettes,
        crease_angle=settings.creases.angle,
        fade=settings.fade,
        corner_angle=strokes.in_effect.corner_angle,
    )


def replaced_kinds(settings: Lines) -> list[Kind]:
    """Those that strokes draw in place of the image's lines."""
    strokes = settings.strokes
    chosen = {
        Kind.SILHOUETTE: strokes.use_silhouettes,
        Kind.MATERIAL_BOUNDARY: strokes.use_materials,
        Kind.CREASE: strokes.use_creases,
    }
    return [
        kind for kind, is_chosen in chosen.items() if strokes.enabled and is_chosen and settings.kinds[kind].enabled
    ]


def stroked_kinds(settings: Lines) -> set[Kind]:
    """Those that the image's lines leave to strokes. Only the image has the creases of a bump map."""
    return {*replaced_kinds(settings)} - ({Kind.CREASE} if settings.creases.use_bump else set())


def leaves_only_boundaries(frame: Frame) -> bool:
    """Whether the image need only be searched for where objects and loose parts meet."""
    settings, geometry = frame.settings.lines, frame.scene.geometry
    left = {kind for kind in Kind if kind < Kind.MARKED and settings.kinds[kind].enabled} - stroked_kinds(settings)
    if not (settings.strokes.enabled and left <= {Kind.INTERSECTION, Kind.OBJECT_BOUNDARY}):
        return False
    return bool(within_budget(frame, geometry).all()) and all(map(follows_edges, geometry.materials))


def is_heavy(geometry: Geometry) -> bool:
    """Whether its strokes would hold up a viewport that is moving."""
    left = MAX_MOVING_EDGES - MODEL_COST * len(geometry.models)
    edges = (len(it.mesh.wireframe.topology.flags) * it.count for it in geometry.models if it.mesh.wireframe)
    return left < 0 or sum(edges) > left


def follows_edges(material: Material) -> bool:
    """Where alpha may cut a surface, its edges do not tell where it ends."""
    return not material.features & _HOLED


@cached
def within_budget(context: Context, geometry: Geometry) -> Mask:
    """The models that get strokes. The view has no say, so no object changes its lines as the camera moves."""
    models = geometry.models
    edges = np.array([len(it.mesh.wireframe.topology.flags) if it.mesh.wireframe else 0 for it in models], dtype=int)
    is_seen = geometry.having(Flags.SEEN_BY_CAMERA)
    counts = np.bincount(geometry.per_instance(np.arange(len(models)))[is_seen], minlength=len(models))
    cheapest_first = np.argsort(edges * counts, kind="stable")
    is_within = edges > 0
    is_within[cheapest_first[np.cumsum((edges * counts)[cheapest_first]) > MAX_EDGES]] = False
    if left_out := int(counts[(edges > 0) & ~is_within].sum()):
        warning = f"Strokes take {MAX_EDGES:,} edges at most: {left_out:,} objects or instances keep plain lines"
        context.problems.warnings[warning] = None
    return np.asarray(is_within)
