"""Each setting that a panel shows as active changes a picture, and one that it greys out changes none.

The other settings keep their defaults, but for the switches that the panel shows it under. A setting may ask for a
scene that has what it acts on, and for the values in ACTIVATING, without which it must be greyed out.
"""

import itertools
import math
from functools import partial

import bpy
import numpy as np
import pytest

from penumbra.addon.settings.conditions import Situation, is_active
from penumbra.addon.ui.toon_groups import TOON, toon_group
from penumbra.tools.bench.session import Session
from support import kept, rendering, settings, stage, workshop
from support.settings import SUBJECT

pytestmark = pytest.mark.usefixtures("gpu_context")
VISIBLE = 0.003  # of a pixel's value plus 0.1: several times what two equal renders differ by
VIEWPORT = "scene.sampling.viewport"  # the one setting whose picture is not a render

# These are not meant to change a picture. Each has tests of what it does do.
EXEMPT = {
    "scene.sampling.memory_limit": "final/test_large_images.py",
    "scene.svg.enabled": "the SVG export",
    "scene.svg.file": "the SVG export",
}

_FINAL, _LUT = {"scene.quality": "FINAL"}, {"scene.grade.lut_file": str(kept.FOLDER / "warm.cube")}
ACTIVATING = {
    "sampling.render sampling.viewport gi.denoiser rays.depth rays.shadows volumes.steps lines.samples": _FINAL,
    "ao.denoise": {"scene.gi.enabled": False},
    "rays.occlusion": _FINAL | {"scene.gi.enabled": False},
    "toon.base_color": {"scene.toon.base_mix": 0.5},
    "toon.highlight.angle": {"scene.toon.highlight.stretch": 3},
    "material.toon.look.base_color": {"material.toon.look.base_mix": 0.5},
    "material.toon.look.highlight.angle": {"material.toon.look.highlight.stretch": 3},
    "lines.full_width_distance": {"scene.lines.thinning": 1},
    "lines.noise_size lines.noise_hold": {"scene.lines.roughness": 1},
    "lines.fold_size": {"scene.lines.ridges.enabled": True},
    "lines.strokes.tip lines.strokes.taper_shape": {"scene.lines.strokes.taper": 100},
    "lines.strokes.dash": {"scene.lines.strokes.gap": 50},
    "lines.strokes.brush_length": {"scene.lines.strokes.brush": str(settings.brush_file())},
    "grade.lut_strength grade.lut_space grade.lut_output grade.lut_keep_highlights": _LUT,
    "grade.balance": {"scene.grade.shadows": (0.5, 0.7, 1)},
}


def _subject():
    return bpy.data.objects[SUBJECT]


def _principled():
    return bpy.data.materials[SUBJECT].node_tree.nodes["Principled BSDF"]


def final():
    """The default quality. The others take a draft, as a moving viewport shows it."""
    settings.assign(_FINAL)


def glass():
    stage.connect(_principled(), {"Transmission Weight": 1, "Roughness": 0})


def sheets():
    for index in range(6):
        surface = stage.principled(np.eye(3)[index % 3].tolist(), Alpha=0.3)
        stage.plane(1, surface, (-0.5, -2 - index / 10, 1.3), rotation_euler=(math.pi / 2, 0, 0))


def many_lamps():
    for index in range(9):
        stage.light("POINT", 3, (index / 2 - 2, -1, 0.5))
    stage.hdri("sunrise")


def fog():
    stage.assign(bpy.context.scene.penumbra.volumes.height_fog, enabled=True, density=0.3)


def toon_material():
    bpy.data.materials[SUBJECT].penumbra.toon.mode = "TOON"


def turned_head():
    """A face shadow, on a rig whose head is turned and whose other bone is not."""
    material, rig = bpy.data.materials[SUBJECT], stage.add(bpy.data.armatures.new("Rig"))
    across = stage.node(material, "SeparateXYZ", {0: stage.node(material, "TexCoord").outputs["Generated"]}).outputs[0]
    toon = stage.node(material, "Group", {"Face Shadow": 1, "Face Shadow Map": across}, node_tree=toon_group(TOON))
    stage.connect(material.node_tree.nodes["Material Output"], {"Surface": toon.outputs[0]})
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    for name in ("Head", "Painted"):
        stage.assign(rig.data.edit_bones.new(name), tail=(0, 0, 1))
    bpy.ops.object.mode_set(mode="OBJECT")
    _subject().modifiers.new("Rig", "ARMATURE").object = rig
    stage.assign(rig.pose.bones["Head"], rotation_mode="XYZ", rotation_euler=(0, 1.5, 0))


def eevee_ramp():
    material = bpy.data.materials[SUBJECT]
    light = stage.node(material, "ShaderToRGB", {0: stage.node(material, "BsdfDiffuse").outputs[0]}).outputs[0]
    ramp = stage.node(material, "ValToRGB", {0: light}).outputs[0]
    stage.connect(material.node_tree.nodes["Material Output"], {"Surface": ramp})


def pattern():
    """Its spacing is for 1080p: in so small an image, the default marks are finer than a pixel."""
    settings.assign({"scene.toon.enabled": True, "scene.toon.pattern.enabled": True, "scene.toon.pattern.spacing": 99})


def bumps(method="BUMP"):
    material = bpy.data.materials[SUBJECT]
    noise = stage.node(material, "TexWave", {"Scale": 1}).outputs[1]
    height = stage.node(material, "Displacement", {"Height": noise, "Scale": 0.2}).outputs[0]
    stage.connect(material.node_tree.nodes["Material Output"], {"Displacement": height})
    material.displacement_method = method


def displacement():
    bumps("DISPLACEMENT")


def subdivision():
    displacement()
    settings.assign({"material.subdivide": True, "material.subdivision_size": 0.5})


def bright():
    """A small, very bright thing that moves, and a lamp in view."""
    spark = stage.ball((0, -2, 1.5), 0.15, stage.principled(Emission_Color=(1, 0.7, 0.4), Emission_Strength=30), 8)
    for frame in (1, 3):
        spark.location.x = frame / 2 - 1.5
        spark.keyframe_insert("location", frame=frame)
    bpy.context.scene.frame_current, bpy.context.scene.render.fps = 3, 2


def dim_and_bright():
    """For thresholds and their knees: surfaces of every brightness."""
    bright()
    bpy.data.objects["Sun"].data.energy = 15


def flash():
    sun = bpy.data.objects["Sun"].data
    for frame, energy in ((2, 0.1), (3, 30)):
        sun.energy = energy
        sun.keyframe_insert("energy", frame=frame)
    bpy.context.scene.frame_current, bpy.context.scene.render.fps = 3, 2


def dusk():
    bpy.data.objects["Sun"].data.energy = bpy.data.objects["Lamp"].data.energy = 0
    stage.sky((0.01, 0.01, 0.01))


def lens():
    stage.assign(bpy.context.scene.camera.data.dof, use_dof=True, focus_distance=1, aperture_fstop=0.3)


def shutter():
    bright()
    stage.assign(bpy.context.scene.render, use_motion_blur=True, motion_blur_shutter=2)


def drawing():
    """Something for every kind of line: folds, loose parts, two materials, marked edges, and a bent sheet."""
    stage.resize(128, 96)
    bpy.context.scene.frame_current = 200
    subject = _subject()
    bpy.ops.mesh.primitive_monkey_add()
    monkey = bpy.context.object
    stage.assign(subject, data=monkey.data, rotation_euler=(0, 0, -0.5))
    bpy.data.objects.remove(monkey)
    mesh = subject.data
    mesh.shade_smooth()
    for material in (bpy.data.materials[SUBJECT], stage.principled((0.8, 0.8, 0.2))):
        mesh.materials.append(material)
    mesh.polygons.foreach_set("material_index", [each.center.x > 0.3 for each in mesh.polygons])
    mesh.attributes.new("Painted", "FLOAT", "POINT").data.foreach_set("value", [0.3] * len(mesh.vertices))
    for index, name in enumerate(("freestyle_edge", "sharp_edge", "uv_seam")):
        marks = [each % 9 == index for each in range(len(mesh.edges))]
        mesh.attributes.new(name, "BOOLEAN", "EDGE").data.foreach_set("value", marks)

    sheet, rig = stage.plane(1, stage.principled(), (-1.6, 0, 1.2), cuts=2), stage.add(bpy.data.armatures.new("Rig"))
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    stage.assign(rig.data.edit_bones.new("Bone"), tail=(0, 1, 0))
    bpy.ops.object.mode_set(mode="OBJECT")
    sheet.vertex_groups.new(name="Bone").add([it.index for it in sheet.data.vertices if it.co.y > 0.1], 1, "REPLACE")
    sheet.modifiers.new("Rig", "ARMATURE").object = rig
    rig.pose.bones["Bone"].location = (0, -0.4, 0.6)


def tiles():
    """Side by side in one plane, so that only their being two objects draws a line."""
    for x in (-1, 0):
        stage.add(bpy.data.objects["Floor"].data, (x, -2, 0.8), scale=(1 / 8,) * 3)


def pebble():
    stage.box((-0.6, -1.5, 0.8), (0.1,) * 3, bpy.data.materials[SUBJECT])


def colored_boundaries():
    """An object's boundary takes over where an intersection is not drawn, and looks the same by default."""
    settings.assign({"scene.lines.objects.color": (1, 0, 0)})


def inked():
    drawing()
    settings.assign({"scene.lines.enabled": True})


def groups(kind):
    for each in getattr(bpy.data, kind):
        each.penumbra.lines.group = 1


def shade():
    stage.box((-1.2, -0.6, 1.9), (0.5,) * 3, bpy.data.objects["Box"].active_material)


def given(name, value):
    """For a switch that brings in values which start out neutral."""
    return partial(settings.assign, {name: value})


# What is added to the workshop, by how a setting's name starts. The longest match counts.
SCENES = {
    "sampling.max_triangles": [subdivision],
    "lights": [many_lamps],
    "transparency": [sheets],
    "rays": [final, glass],
    "rays.shadows": [given("scene.toon.enabled", True), given("scene.shadows.resolution", 0.125)],
    "rays.occlusion": [],
    "eevee_toon": [eevee_ramp],
    "volumes": [fog],
    "lines": [drawing],
    "lines.creases.use_bump": [drawing, bumps],
    "lines.objects": [drawing, tiles],
    "lines.intersections": [drawing, colored_boundaries],
    "lines.strokes.min_size": [drawing, pebble],
    "dof": [lens],
    "motion_blur": [shutter],
    "motion_blur.steps": [shutter, final],
    "exposure": [dim_and_bright],
    "exposure.adaptation_time": [flash],
    "exposure.max_stops": [dusk],
    "bloom flare trails grade": [dim_and_bright],
    "grade.enabled": [given("scene.grade.saturation", 0)],
    "material.toon": [toon_material],
    "material.toon.head_bone": [turned_head],
    "material.toon.look.enabled": [toon_material, given("material.toon.look.bands", 2)],
    "material.toon.look.cast_shadows": [toon_material, shade],
    "toon.pattern material.toon.pattern": [pattern],
    "material.lines object.lines": [inked],
    "material.lines.group": [inked, partial(groups, "materials")],
    "object.lines.group": [inked, partial(groups, "objects")],
    "material.lines.use_color": [inked, given("material.lines.color", (1, 0, 0))],
    "object.lines.use_color": [inked, given("object.lines.color", (1, 0, 0))],
    "material.height_mapping material.relief_steps": [bumps],
    "material.subdiv": [displacement],
    "material.depth_fade": [glass],
}


def _entry(table, name, default):
    short = name.removeprefix("scene.")
    found = [(len(start), value) for key, value in table.items() for start in key.split() if short.startswith(start)]
    return max(found, key=lambda each: each[0])[1] if found else default


def _is_active(name):
    owner, *sections, last = name.split(".")
    group = settings.GROUPS[owner]
    for each in sections:
        group = type(getattr(group(), each))
    return is_active(group, last, Situation(settings.properties_of(name), bpy.context.scene.penumbra))


def _picture(name):
    if name != VIEWPORT:
        return rendering.render()
    session = Session(workshop.SIZE)
    while not session.viewport.is_converged:
        session.redraw()
    return session.redraw().read()


def _changes_the_picture(name, before, most_values=None):
    for value in settings.other_values(name)[:most_values]:
        earlier = settings.assign({name: value})
        after = _picture(name)
        settings.assign(earlier)
        if (np.abs(after - before) > VISIBLE * (np.abs(before) + 0.1)).any():
            return True
    return False


def _setup(name):
    return _entry(SCENES, name, []), settings.showing(name), _entry(ACTIVATING, name, {}), name == VIEWPORT


def _faults(names):
    """Settings with the same setup share its picture."""
    for _, alike in itertools.groupby(sorted(names, key=lambda it: repr(_setup(it))), key=_setup):
        alike = list(alike)
        builders, showing, activating, _ = _setup(alike[0])
        stage.clear()
        workshop.build()
        for build in builders:
            build()
        settings.assign(showing)
        if activating:
            settings.assign({"scene.quality": "DRAFT"} if "scene.quality" in activating else {})
            before = _picture(alike[0])
            for name in alike:
                if _is_active(name) or _changes_the_picture(name, before, most_values=1):
                    yield f"{name} should be greyed out, and do nothing, without {activating}"
            settings.assign(activating)
        before = _picture(alike[0])
        for name in alike:
            if not _is_active(name):
                yield f"{name} is greyed out"
            elif not _changes_the_picture(name, before):
                yield f"{name} changes nothing"


@pytest.mark.sweep
@pytest.mark.parametrize("section", settings.SECTIONS)
def test_every_active_setting_changes_a_picture(section):
    faults = list(_faults([each for each in settings.SECTIONS[section] if each not in EXEMPT]))
    assert not faults, "\n".join(faults)


def test_ambient_occlusions_denoise_is_greyed_out_where_it_does_nothing():
    assert list(_faults(["scene.ao.denoise"])) == []


def test_the_tables_name_only_settings_that_exist():
    starts = [start for key in (*SCENES, *ACTIVATING, *EXEMPT) for start in key.split()]
    names = [*settings.DECLARED, *(each.removeprefix("scene.") for each in settings.DECLARED)]
    assert [start for start in starts if not any(each.startswith(start) for each in names)] == []
