"""Each compositor node's time at 1080p on the CPU device, beside what Blender ships for the same job."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy

from ... import nodes
from ...nodes import catalogue
from .. import compositing, node_gallery, node_scene
from .measure import Table

SIZE = (1920, 1080)
F_STOP = 1.0
RUNS = 2

type Chain = list[tuple[str, dict[str, Any]]]  # nodes or assets in a row, with their inputs

GLARE, BALANCE = "CompositorNodeGlare", "CompositorNodeColorBalance"
BLENDERS: dict[str, tuple[str, Chain]] = {
    "Bilateral Denoise": ("Bilateral Blur, same radius", [("CompositorNodeBilateralblur", {"Size": 15})]),
    "Position from Depth": ("Screen to 3D Space asset", [("Screen to 3D Space", {})]),
    "Light Shafts": ("Glare: Sun Beams", [(GLARE, {"Type": "Sun Beams"})]),
    "Bloom": ("Glare: Bloom", [(GLARE, {"Type": "Bloom"})]),
    "Lens Flare": ("Glare: Ghosts, then Streaks", [(GLARE, {"Type": "Ghosts"}), (GLARE, {"Type": "Streaks"})]),
    "Depth of Field": ("Defocus", [("CompositorNodeDefocus", {})]),
    "Motion Blur": ("Vector Blur", [("CompositorNodeVecBlur", {})]),
    "Vignette": ("Vignette asset", [("Vignette", {})]),
    "Chromatic Aberration": ("Chromatic Aberration asset", [("Chromatic Aberration", {})]),
    "Film Grain": ("Film Grain asset", [("Film Grain", {})]),
    "Tone Map": ("Tonemap", [("CompositorNodeTonemap", {})]),
    "Color Grade": ("Color Balance, then Split Toning asset", [(BALANCE, {}), ("Split Toning", {})]),
    "Gamma": ("Gamma", [("ShaderNodeGamma", {"Gamma": 2.2})]),
}
_THEIR_NAMES = {"Z": "Depth", "Speed": "Vector", "Determinator": "Normal"}


def _seconds(tree: Any, socket: Any) -> tuple[float, float]:
    """On the clock and of CPU time, for the fastest of a few renders."""
    tree.links.new(socket, tree.nodes["Group Output"].inputs[0])
    runs = []
    for _ in range(RUNS):
        clock, cpu = time.perf_counter(), time.process_time()
        bpy.ops.render.render()
        runs.append((time.perf_counter() - clock, time.process_time() - cpu))
    return min(clock for clock, _ in runs), min(cpu for _, cpu in runs)


def _load_blenders_assets() -> None:
    folder = Path(bpy.utils.system_resource("DATAFILES", path="assets/nodes"))  # type: ignore[attr-defined]
    libraries: Any = bpy.data.libraries
    with libraries.load(str(folder / "compositing_nodes_essentials.blend")) as (found, wanted):
        wanted.node_groups = found.node_groups


def _blenders_chain(tree: Any, chain: Chain, feeds: dict[str, Any]) -> Any:
    socket = feeds["Image"]
    theirs = {name: feeds[ours] for name, ours in _THEIR_NAMES.items()} | {"Depth": feeds["Depth"]}
    theirs["Normalized"] = compositing.add_node(tree, "CompositorNodeImageCoordinates", {"Image": socket}).outputs[1]
    for kind, values in chain:
        node = node_gallery.add_with_passes(tree, bpy.data.node_groups.get(kind, kind), theirs, values)
        if kind == "CompositorNodeDefocus":
            node.use_zbuffer, node.f_stop = True, F_STOP
        if not node.inputs[0].is_linked:
            tree.links.new(socket, node.inputs[0])
        socket = node.outputs[0]
    return socket


def tables() -> Iterator[Table]:
    passes = node_scene.render(*SIZE, samples=2)
    scene: Any = bpy.context.scene
    scene.camera.data.dof.aperture_fstop = F_STOP
    _load_blenders_assets()
    tree = compositing.new_tree()
    feeds = {name: compositing.image_socket(tree, pixels) for name, pixels in passes.items()}
    rows: list[tuple[str, ...]] = []
    for name in catalogue.DEFINITIONS:
        node = node_gallery.add_with_passes(tree, nodes.group(name), feeds, {})
        clock, cpu = _seconds(tree, node.outputs[0])
        beside = ("", "", "")
        if name in BLENDERS:
            label, chain = BLENDERS[name]
            _, their_cpu = _seconds(tree, _blenders_chain(tree, chain, feeds))
            beside = (label, f"{their_cpu:.2f}", f"{cpu / their_cpu:.2f}")
        rows.append((name, f"{clock:.2f}", f"{cpu:.2f}", *beside))
    panels = [each.name for each in node.node_tree.interface.items_tree if getattr(each, "is_panel_toggle", False)]
    for label, switched in (
        ("all camera effects on", panels[panels.index("Depth of Field") :]),
        ("everything on", panels),
    ):
        for name in switched:
            node.inputs[name].default_value = True
        rows.append(
            (f"Post Pipeline, {label}", *(f"{each:.2f}" for each in _seconds(tree, node.outputs[0])), "", "", "")
        )
    title = f"Compositor nodes at their defaults, {SIZE[0]} x {SIZE[1]}, CPU device; CPU time adds up all cores"
    yield Table(title, ("Node", "Time (s)", "CPU time (s)", "Blender's own", "Its CPU time (s)", "Ratio"), rows)
