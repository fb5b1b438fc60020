"""How much ink appears or vanishes from one frame to the next, on the two figures in $PENUMBRA_CORPUS/scenes."""

import math
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import bpy
import numpy as np
import OpenImageIO as oiio

from ...addon.arrays import Floats, Mask
from ...addon.commands import studio
from ...addon.render.outputs import OUTPUTS
from ...addon.render.renderer import Picture, Renderer
from ...addon.scene.wireframe import ISLAND
from ...addon.settings import Settings
from ...addon.sync.camera import render_camera
from ...addon.sync.scene import SceneSync
from ...addon.sync.settings import read_settings
from .measure import Table

SIDE = 1080
FRAMES = range(3, 9)
SHOTS = {"Mage, turning 1° a frame": "KayKit_Mage.glb", "Fox, walking": "Fox.glb"}
ZOOM = 1.3  # so that a figure fills the frame
TOLERANCE = 2  # pixels that a line may slide over its surface, as a contour does
INK_REACH = 4  # pixels from a line's surface to the rim of its ink
OUTLINE_JUMP = 0.02  # of the depth, from one pixel to the next
ops: Any = bpy.ops


@dataclass(frozen=True)
class Flow:
    """Each pixel's way, in pixels, to the frame before and to the frame after. The bottom row is first."""

    back: Floats
    ahead: Floats
    is_outline: Mask  # within reach of a large jump in depth


def open_shot(file: Path) -> Any:
    ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    ops.import_scene.gltf(filepath=str(file), disable_bone_shape=True)
    scene: Any = bpy.context.scene
    scene.render.resolution_x = scene.render.resolution_y = SIDE
    rig = next(obj for obj in scene.objects if obj.type == "ARMATURE")
    if walk := bpy.data.actions.get("Walk"):
        rig.animation_data.action, rig.animation_data.action_slot = walk, walk.slots[0]
        rig.rotation_mode, rig.rotation_euler.z = "XYZ", math.radians(-35)
    else:
        rig.animation_data_clear()
        rig.rotation_mode = "XYZ"
        for frame in range(FRAMES.start - 1, FRAMES.stop + 1):
            rig.rotation_euler.z = math.radians(frame)
            rig.keyframe_insert("rotation_euler", frame=frame)
    scene.frame_set(FRAMES.start)
    list(studio.complete(scene, is_model=True))
    scene.camera.data.lens *= ZOOM
    return scene


def _neighbours(image: Floats, reach: int) -> Iterator[Floats]:
    padded = np.pad(image, [(reach, reach)] * 2 + [(0, 0)] * (image.ndim - 2), mode="edge")
    for y, x in np.ndindex(2 * reach + 1, 2 * reach + 1):
        if math.hypot(x - reach, y - reach) <= reach + 0.5:
            yield padded[y : y + image.shape[0], x : x + image.shape[1]]


def flow_by_cycles(scene: Any) -> Flow:
    """Ink moves with the nearest surface that it touches."""
    scene.render.engine, layer = "CYCLES", scene.view_layers[0]
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.use_denoising = 1, 0, False
    scene.cycles.filter_width, scene.world.cycles.sampling_method = 0.01, "NONE"
    layer.use_pass_vector = layer.use_pass_z = True
    scene.render.image_settings.media_type = "MULTI_LAYER_IMAGE"
    channels = {}
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder) / "frame.exr")
        ops.render.render(write_still=True)
        for part in range(oiio.ImageBuf(scene.render.filepath).nsubimages):
            image = oiio.ImageBuf(scene.render.filepath, part, 0)
            for index, name in enumerate(image.spec().channelnames):
                channels[name.partition(".")[2]] = image.get_pixels(oiio.FLOAT)[::-1, :, index]
    nearest = own = np.dstack([channels["Depth.Z"], *(channels[f"Vector.{each}"] for each in "XYZW")])
    for other in _neighbours(own, INK_REACH):
        nearest = np.where(other[..., :1] < nearest[..., :1], other, nearest)
    depths = own[..., 0]
    jumps = np.maximum.reduce(list(_neighbours(depths, 1))) > depths * (1 + OUTLINE_JUMP)
    return Flow(nearest[..., 1:3], -nearest[..., 3:5], np.maximum.reduce(list(_neighbours(jumps, INK_REACH))))


def ink_of(scene: Any, renderer: Renderer, samples: int) -> Floats:
    """The alpha of the Lines pass."""
    depsgraph, lines = bpy.context.evaluated_depsgraph_get(), OUTPUTS["Lines"]
    contents, camera = SceneSync().update(depsgraph, frozenset([ISLAND])), render_camera(depsgraph, scene.camera)
    picture = Picture((scene.render.resolution_x, scene.render.resolution_y), samples, [lines])
    while not picture.is_done:
        renderer.add_sample(picture, contents, camera, read_settings(Settings, scene.penumbra))
    return picture.read(lines)[..., 3]


def unmatched(ink: Floats, way: Floats, other_ink: Floats, way_back: Floats) -> Floats:
    """The ink that the other frame lacks where its surface has gone, unless something covers that surface there."""
    y, x = np.indices(ink.shape)
    there = tuple(np.rint(at + way[..., axis]).astype(int).clip(0, at.max()) for at, axis in ((y, 1), (x, 0)))
    is_seen = np.linalg.norm(way + way_back[there], axis=-1) <= TOLERANCE
    # A hairline that has come to lie between two pixels is half as dark in each, and has not vanished.
    pairs = other_ink + np.maximum(np.roll(other_ink, 1, axis=0), np.roll(other_ink, 1, axis=1))
    nearby = np.maximum.reduce(list(_neighbours(pairs, TOLERANCE)))
    return np.asarray(np.maximum(ink - nearby[there], 0) * is_seen)


def flicker(inks: list[Floats], flows: list[Flow]) -> tuple[float, float]:
    """Ink that appears or vanishes, as a share of a frame's ink: all of it, and that which is not on an outline.

    An outline slides over a turning limb faster than the surface moves, so even perfect lines have some of the first.
    """
    changed = np.zeros(2)
    for (ink, flow), (next_ink, next_flow) in pairwise(zip(inks, flows, strict=True)):
        vanished = unmatched(ink, flow.ahead, next_ink, next_flow.back)
        appeared = unmatched(next_ink, next_flow.back, ink, flow.ahead)
        changed += vanished.sum(), vanished[~flow.is_outline].sum()
        changed += appeared.sum(), appeared[~next_flow.is_outline].sum()
    everywhere, inside = changed / sum(ink.sum() for ink in inks[1:])
    return everywhere, inside


def _frames(scene: Any) -> Iterator[Any]:
    for frame in FRAMES:
        scene.frame_set(frame)
        yield scene


def tables() -> Iterator[Table]:
    if "PENUMBRA_CORPUS" not in os.environ:
        return
    rows = []
    for shot, file in SHOTS.items():
        scene, renderer = open_shot(Path(os.environ["PENUMBRA_CORPUS"]) / "scenes" / file), Renderer()
        flows = [flow_by_cycles(each) for each in _frames(scene)]
        for preset in (None, "Anime"):
            if preset:
                ops.penumbra.apply_preset(name=preset)
            inks = [ink_of(each, renderer, Settings().sampling.render) for each in _frames(scene)]
            shares = [f"{share:.3%}" for share in flicker(inks, flows)]
            rows.append((shot, preset or "Defaults", *shares, f"{np.mean(inks) * SIDE**2:.0f}"))
    title = f"Ink that appears or vanishes between two frames of {SIDE} x {SIDE}, in Final"
    yield Table(title, ("Shot", "Lines", "Share of the ink", "Away from outlines", "Ink in a frame (pixels)"), rows)
