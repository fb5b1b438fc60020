"""Every effect, on one scene that gives each something to do. They come from the settings, so a new one is included."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ..formats.lut_files import write_cube
from ..render.outputs import OUTPUTS
from ..settings import Settings
from ..settings.declaration import Section, declarations, walk
from . import stage

type Values = dict[str, Any]

SECTIONS = {name: each for name, each in declarations(Settings).items() if isinstance(each, Section)}
del SECTIONS["svg"]  # it writes a file, and the picture's lines have a test of their own
# What the effects are compared with. Leaving out what is slow to compile keeps one effect's failure from another's.
PLAIN: Values = {
    "quality": "DRAFT",
    "gi.method": "NONE",
    "tone.curve": "NONE",
    **{f"{name}.enabled": False for name in ("reflections", "rays", "volumes", "dof", "motion_blur")},
}
# Without these, the effect would leave the scene as it is.
_NUDGES: Values = {"exposure.stops": 1, "grade.saturation": 0.5, "trails.duration": 0.1}


def build() -> None:
    scene: Any = bpy.context.scene
    stage.sky(0.1)
    stage.square(8, stage.material("BsdfPrincipled", Base_Color=(0.8, 0.3, 0.2), Roughness=0.2))
    stage.ball(0.7, stage.material("BsdfPrincipled", Metallic=1, Roughness=0), (-0.8, 0, 0.7))
    stage.cube(1, stage.diffuse(0.8), (0.8, 0, 0.5))
    spark = stage.ball(0.2, stage.material("Emission", Strength=30), (0, -1, 1.5))
    for frame in (0, 4):
        spark.location.x = frame / 2 - 1
        spark.keyframe_insert("location", frame=frame)
    stage.lamp("SUN", 3, back=(1, -1, 2))
    stage.lamp("AREA", 50, (-2, -2, 3))
    stage.assign(stage.camera((0, -5, 2.6), (0, -5, 2)).dof, use_dof=True, focus_distance=2, aperture_fstop=0.2)
    scene.frame_current, scene.render.use_motion_blur = 3, True


def add_materials() -> None:
    """The kinds of surface that have passes of their own."""
    layered = {"Coat_Weight": 1, "Sheen_Weight": 1, "Subsurface_Weight": 0.5, "Anisotropic": 0.5}
    surfaces = [stage.material("BsdfPrincipled", **inputs) for inputs in (layered, {"Alpha": 0.5}, {})]
    tree = surfaces[-1].node_tree
    bump = stage.node(tree, "Bump", Height=stage.node(tree, "TexNoise"))
    tree.links.new(bump, tree.nodes["Shader"].inputs["Normal"])
    surfaces += [stage.material("BsdfGlass", Roughness=0), stage.material("VolumeScatter")]
    for index, surface in enumerate(surfaces):
        stage.ball(0.3, surface, (index * 0.7 - 1.4, -1.5, 0.3))


def add_passes() -> None:
    layer: Any = bpy.context.view_layer
    for owner, _, name in (output.switch.rpartition(".") for output in OUTPUTS.values() if output.switch):
        setattr(layer.path_resolve(owner) if owner else layer, name, True)


def plain(section: str) -> Values:
    """Only Final traces rays."""
    return PLAIN | ({"quality": "FINAL", "sampling.render": 2} if section == "rays" else {})


def variants(section: str, folder: Path) -> Iterator[Values]:
    """The effect on, then with each option of its menus. Menus turn together, and all its switches are on last."""
    settings = dict(walk(SECTIONS[section].group, f"{section}."))
    on = {path: value for path, value in _NUDGES.items() if path in settings}
    on |= {path: True for path in settings if path == f"{section}.enabled"}
    if section == "grade":
        write_cube(folder / "negative.cube", 1 - np.indices((2, 2, 2), dtype=float).T, "Negative")
        on["grade.lut_file"] = str(folder / "negative.cube")
    menus = {path: [each.name for each in it.options] for path, it in settings.items() if it.kind == "choice"}
    for turn in range(max(map(len, menus.values()), default=1)):
        yield on | {path: names[turn % len(names)] for path, names in menus.items()}
    if switches := {path: True for path, it in settings.items() if it.kind == "toggle" and not it.default}:
        yield on | switches | {path: names[-1] for path, names in menus.items()}


def must_show(section: str) -> bool:
    """Whether it is off in the plain picture."""
    is_on_by_default = getattr(SECTIONS[section].group(), "enabled", True)
    return any(path.startswith(f"{section}.") for path in PLAIN) or not is_on_by_default
