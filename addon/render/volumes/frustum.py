"""Fits the fog's grid to the volumes in view: across the image, in depth, and column by column."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ... import device
from ...arrays import Floats, Mask
from ...scene.camera import Camera
from ...scene.geometry import Flags
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.meshes import MeshPass, draw_scene
from ..media.medium import Media, if_volume
from ..media.regions import UNIT_CUBE
from ..media.slices import EVEN, Slices

# By whether the image is a draft: the least pixels to a cell, and the most columns of cells in the whole frame.
CELL_PIXELS = {True: 4, False: 2}
MAX_COLUMNS = {True: 160 * 90, False: 320 * 180}
TEXTURED_DETAIL = 2  # a textured volume halves the first, and doubles the second
OUTER_SHARE = 0.5  # of the slices, for other fog that lies before and behind the volumes in focus


def seen_instances(media: Media) -> Mask:
    return media.instances & media.scene.geometry.having(Flags.SEEN_BY_CAMERA)


def _rectangle(media: Media, camera: Camera) -> Floats:
    """(2, 2): the lowest and the highest uv at which a volume shows."""
    centres, halves = (each[seen_instances(media), None] for each in media.scene.geometry.boxes)
    points = ((centres + halves * (2 * UNIT_CUBE - 1)).reshape(-1, 3) - camera.origin) @ camera.world_from_view[:3, :3]
    clip = points @ camera.clip_from_view[:, :3].T + camera.clip_from_view[:, 3]
    if media.fills_the_world or clip[:, 3].min() <= 1e-6:
        return np.array([[0.0, 0.0], [1.0, 1.0]])
    uvs = clip[:, :2] / clip[:, 3:] / 2 + 0.5
    return np.array([uvs.min(axis=0), uvs.max(axis=0)]).clip(0, 1)


def cell_pixels(frame: Frame, media: Media) -> float:
    """It follows from the whole frame, so that all tiles agree."""
    detail, is_draft = TEXTURED_DETAIL if Feature.TEXTURED_VOLUME in media.features else 1, frame.sample.is_draft
    whole = np.array(frame.size) / frame.optics.window_from_uv[:2]
    area = (np.ptp(_rectangle(media, frame.camera.uncropped()), axis=0) * whole).prod()
    pixels = max(CELL_PIXELS[is_draft] / detail, math.sqrt(area / (MAX_COLUMNS[is_draft] * detail)))
    return max(pixels / frame.settings.volumes.resolution, 1)


def fitted_slices(frame: Frame, media: Media) -> Slices | None:
    """None if no volume is in view."""
    camera, seen = frame.camera, seen_instances(media)
    centres, halves = frame.scene.geometry.boxes
    depths, extents = (centres - camera.origin) @ camera.forward, halves @ np.abs(camera.forward)
    near, far = camera.clip_range
    if media.fills_the_world:  # out to the far plane, with most slices where the scene is
        detail = float(np.clip((depths + extents).max(initial=0) - near, (far - near) / 1000, far - near)) / 10
    else:
        near = max(near, (depths - extents)[seen].min(initial=math.inf))
        far = min(far, (depths + extents)[seen].max(initial=-math.inf))
        detail = far - near if camera.is_orthographic else max(near, far / 10)
    if far <= near or not np.ptp(rectangle := _rectangle(media, camera), axis=0).all():
        return None
    # With a rim of empty cells, which is what lookups beyond the grid then find.
    cells = np.ceil(np.array(frame.size) / cell_pixels(frame, media))
    low, high = np.clip([np.floor(rectangle[0] * cells) - 1, np.ceil(rectangle[1] * cells) + 1], 0, cells)
    cropped = camera.cropped(*(low / cells).tolist(), *((high - low) / cells).tolist())
    width, height = (high - low).astype(int).tolist()
    bend = max(math.log((far - near) / detail), EVEN)
    slices = Slices(cropped, (width, height), frame.settings.volumes.slices, near, far, bend)
    return _focused(frame, media, slices) if seen.any() else slices


def _focused(frame: Frame, media: Media, slices: Slices) -> Slices:
    """Each column's slices begin where it enters a volume. Flat slices would cut a dense one into terraces."""
    scene, graph, seen = media.scene, frame.graph, seen_instances(media)
    textured = seen & scene.geometry.with_feature(Feature.TEXTURED_VOLUME)
    focus = textured if textured.any() else seen
    has_others = media.fills_the_world or bool((seen > focus).any())
    slices = replace(slices, count=round(slices.count * (1 + OUTER_SHARE * has_others)))
    view, z_buffer = slices.view_of(scene.geometry, focus), graph.texture(slices.size, "DEPTH_COMPONENT32F")
    faces = {name: graph.texture(slices.size, "RG32F") for name in ("nearest", "farthest")}
    faces["face_count"] = graph.texture(slices.size, "R16F")

    def draw(name: str, depth_test: str, blend: str = "NONE") -> None:
        outputs, shader = {"out_face": faces[name]}, "volumes/faces.frag.glsl"
        mesh_pass = MeshPass(
            shader,
            outputs,
            partial(if_volume, Bindings()),
            lambda material: Feature.DISPLACEMENT not in material.features,
            shader,
            draws_volumes=True,
        )
        faces[name].clear()
        z_buffer.clear(float(depth_test == "LESS_EQUAL"))
        with device.target(outputs, z_buffer, depth_test=depth_test, blend=blend):
            draw_scene(frame, scene, view, scene.draw_list(focus), mesh_pass)

    for each in (
        ("nearest", "LESS_EQUAL"),
        ("farthest", "GREATER_EQUAL"),
        ("face_count", "ALWAYS", "ADDITIVE_PREMULT"),
    ):
        graph.add("fog columns", [], [faces[each[0]], z_buffer], partial(draw, *each))
    columns = device.Texture(slices.size, "RGBA32F")
    reads: device.Inputs = {"view": view.block, "slices": slices.block, **faces}
    params = {"outer_share": OUTER_SHARE * has_others}
    graph.draw("fog columns", "volumes/columns.frag.glsl", reads, {"out_column": columns}, params)
    return replace(slices, columns=columns)
