"""Ambient occlusion for a finished image, from its depth and normal layers."""

import numpy as np

from ...arrays import Floats
from ...device import Inputs, Texture
from ...scene.camera import Camera, perspective
from ...settings.lighting import AmbientOcclusion
from ..core.graph import FrameGraph
from ..core.view import View
from ..passes.ao import occlusion_passes
from .film import Film
from .plate import Plate

FITTED_PIXELS = 256  # along the longer side


def _camera(film: Film, focal_scale: float) -> Camera:
    """It stands at the origin, so positions are in its own axes."""
    square = Camera(np.eye(4), perspective(0.5 / focal_scale, 0.01, 1e4))
    return square.cropped(film.corner[0] + 0.5, film.corner[1] + 0.5, *film.extent)


def view_from_normals(depth: Floats, normals: Floats, film: Film, focal_scale: float) -> Floats:
    """The 4x4 turn from the normals' axes to the camera's, which a file does not state. Rows run upward.

    It is the best fit to the slopes of the depth. Schönemann 1966, "A generalized solution of the orthogonal
    Procrustes problem", repeated with less weight on what does not fit: edges and bumps.
    """
    step = max(max(film.size) // FITTED_PIXELS, 1)
    y, x = np.mgrid[: film.size[1] : step, : film.size[0] : step]
    on_film = (np.dstack([x, y]) + 0.5) * film.pixel + film.corner
    positions = np.dstack([on_film / focal_scale, np.full(x.shape, -1.0)]) * depth[y, x]
    slopes = np.cross(positions[1:-1, 2:] - positions[1:-1, :-2], positions[2:, 1:-1] - positions[:-2, 1:-1])
    slopes = (slopes / np.maximum(np.linalg.norm(slopes, axis=2, keepdims=True), 1e-30)).reshape(-1, 3)
    stored = np.nan_to_num(normals[y, x][1:-1, 1:-1].reshape(-1, 3)).clip(-1, 1)
    result, weights = np.eye(4), np.ones((len(stored), 1))
    for _ in range(4):
        left, _, right = np.linalg.svd((slopes * weights).T @ stored)
        result[:3, :3] = left @ right
        weights = 1 / (0.01 + np.square(stored @ result[:3, :3].T - slopes).sum(axis=1, keepdims=True))
    return result


def add(
    graph: FrameGraph,
    plate: Plate,
    depth: Texture,
    normals: Texture,
    turn: Floats,
    focal_scale: float,
    settings: AmbientOcclusion,
) -> Texture:
    """The plate's colours, darkened. A finished image no longer tells ambient light from the rest."""
    size = plate.film.size
    view = View(_camera(plate.film, focal_scale), size).block
    geometry, result = graph.texture(size, "RGBA32UI"), graph.texture(size, plate.color.format)
    reads: Inputs = {"view": view, "gbuffer_depth": depth, "normals": normals}
    graph.draw("ambient occlusion", "post/pack_normals.frag.glsl", reads, {"geometry": geometry}, {"turn": turn})
    reads = {"view": view, "gbuffer_depth": depth, "gbuffer_geometry": geometry}
    visibility = occlusion_passes(graph, reads, size, max(plate.film.frame[2:]), True, settings)
    reads = {"image": plate.color, "visibility": visibility}
    graph.draw("ambient occlusion", "post/darken.frag.glsl", reads, {"result": result})
    return result
