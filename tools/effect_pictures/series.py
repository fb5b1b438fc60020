"""Series of pictures. Each sets the open file up for one picture after another, and yields that picture's name."""

import math
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import bpy

from ...addon.formats.lut_files import write_cube
from ..node_gallery import warm_look
from ..showcase import ball, block, finish, material, ops
from . import characters, matter, sets
from .sets import lamp

type Names = Iterator[str]


def first_render() -> Names:
    """The steps of docs/first-render.md."""
    ops.wm.read_homefile(use_factory_startup=True)
    scene: Any = bpy.context.scene
    scene.render.engine, (scene.render.resolution_x, scene.render.resolution_y) = "PENUMBRA", sets.SIZE
    yield "cube"
    ops.mesh.primitive_plane_add(size=100, location=(0, 0, -1))
    sets.node(bpy.data.materials["Material"], "Principled BSDF", Base_Color=(0.8, 0.1, 0.03, 1))
    scene.objects["Light"].data.shadow_soft_size = 0.6
    yield "floor"
    ops.penumbra.apply_preset(name="Comic")
    scene.penumbra.lines.scale *= 2  # as in the pictures of the presets
    scene.penumbra.toon.pattern.spacing *= 2
    yield "comic"


def quality() -> Names:
    settings = sets.court().penumbra
    for settings.quality in ("DRAFT", "FINAL"):
        yield settings.quality.lower()


def lamps() -> Names:
    kinds: dict[str, dict[str, Any]] = {
        "POINT": {"energy": 300, "shadow_soft_size": 0.1},
        "SPOT": {"energy": 500, "spot_size": math.radians(55), "spot_blend": 0.3, "shadow_soft_size": 0.05},
        "AREA": {"energy": 120, "size": 1.5},
    }
    for kind, values in kinds.items():
        sets.posts()
        lamp(kind, (-2.5, -1.2, 3), **values)
        yield kind.lower()


def shadows() -> Names:
    settings = sets.posts(sky=0.1).penumbra.shadows
    lamp("SUN", (-1.6, 3, 2.6), energy=4, angle=math.radians(8))
    for settings.filter in ("HARD", "PCF", "PCSS"):
        yield settings.filter.lower()


def occlusion() -> Names:
    settings = sets.posts(sky=0.35).penumbra
    settings.gi.enabled = False
    for settings.ao.enabled in (False, True):
        yield "on" if settings.ao.enabled else "off"


def indirect() -> Names:
    settings = sets.room().penumbra.gi
    for settings.method in ("NONE", "AUTO", "PROBES", "VOXEL", "LPV", "RSM"):
        yield settings.method.lower()


def reflections() -> Names:
    sets.posts(sky=0.3)
    lamp("SUN", (-3, -2, 4), energy=3)
    for name, roughness in (("smooth", 0.03), ("satin", 0.2), ("rough", 0.45)):
        sets.node(bpy.data.materials["Floor"], "Principled BSDF", Metallic=1, Roughness=roughness)
        yield name


def surfaces() -> Names:
    sets.table(
        lambda: material("Gold", (1, 0.72, 0.3), 0.3, Metallic=1),
        lambda: material("Lacquer", (0.5, 0.02, 0.02), 0.5, Coat_Weight=1),
        lambda: material("Velvet", (0.03, 0.1, 0.3), 0.9, Sheen_Weight=0.6),
    )
    yield "opaque"
    sets.table(
        lambda: material("Veil", (0.1, 0.5, 0.2), 0.4, Alpha=0.4),
        lambda: material("Frosted", (1, 1, 1), 0.25, Transmission_Weight=1),
        lambda: material("Wax", (0.9, 0.6, 0.4), 0.4, Subsurface_Weight=1, Subsurface_Scale=0.2),
    )
    yield "clear"


def height() -> Names:
    sets.cobbles()
    stone: Any = bpy.data.materials["Cobbles"]
    for stone.penumbra.height_mapping in ("BUMP", "PARALLAX", "RELIEF"):
        yield stone.penumbra.height_mapping.lower()
    stone.penumbra.height_mapping, stone.displacement_method = "BUMP", "BOTH"
    yield "displacement"


def fog() -> Names:
    low = sets.court().penumbra.volumes.height_fog
    low.enabled, low.density, low.falloff = True, 0.25, 1.2
    yield "height"
    even = sets.posts(sky=0.003).penumbra.volumes.height_fog
    even.enabled, even.density, even.falloff = True, 0.08, 0
    lamp("SPOT", (-2.6, 1.6, 2), (0, 0, 0.4), energy=900, spot_size=math.radians(45), shadow_soft_size=0.02)
    yield "shafts"
    sets.table()
    cloud = material("Cloud", (0, 0, 0), 1)
    cloud.node_tree.nodes.remove(cloud.node_tree.nodes["Principled BSDF"])
    noise = sets.node(cloud, "TexNoise", Scale=3.5).outputs[0]
    density = sets.node(cloud, "MapRange", Value=noise, From_Min=0.5, From_Max=0.65, To_Max=14).outputs[0]
    volume = sets.node(cloud, "VolumePrincipled", Color=(0.9, 0.5, 0.25, 1), Density=density)
    sets.node(cloud, "Material Output", Volume=volume.outputs[0])
    ball("Cloud", (0, 0, 0.7), 0.7, cloud).scale.x = 1.8
    yield "mesh"


def rays() -> Names:
    settings = sets.table().penumbra.rays
    mirror = material("Mirror", (0.85, 0.85, 0.85), 0, Metallic=1)
    block("Mirror", (-0.7, 0.9, 0.7), (1.8, 0.06, 1.4), mirror).rotation_euler.z = 0.5
    ops.mesh.primitive_monkey_add(size=0.8, location=(0, 0.1, 0.45), rotation=(0, 0, -2.3))
    finish("Monkey", material("Red", (0.7, 0.05, 0.03), 0.5))
    glass = material("Glass", (0.85, 1, 0.95), 0, Transmission_Weight=1)
    block("Glass", (1.05, -0.5, 0.36), (0.7, 0.7, 0.7), glass).rotation_euler.z = 0.6
    for settings.enabled in (False, True):
        yield "on" if settings.enabled else "off"


def camera() -> Names:
    sets.night()
    yield "plain"
    lens = sets.night().camera.data.dof
    lens.use_dof, lens.focus_distance, lens.aperture_fstop, lens.aperture_blades = True, 4.6, 0.2, 6
    yield "dof"
    render = sets.night().render
    render.use_motion_blur, render.motion_blur_shutter = True, 2
    yield "motion"
    for name in ("bloom", "flare", "trails"):
        getattr(sets.night().penumbra, name).enabled = True
        yield name


def film() -> Names:
    for name, strength in (("vignette", 0.9), ("aberration", 0.02), ("grain", 0.2)):
        effect = getattr(sets.court().penumbra, name)
        effect.enabled, effect.strength = True, strength
        if name == "grain":
            effect.size = 3
        yield name


def grade() -> Names:
    settings = sets.court().penumbra.grade
    ops.penumbra.take_over_view()
    settings.enabled, settings.temperature, settings.saturation = True, 4500, 0.6
    yield "corrected"
    with tempfile.TemporaryDirectory() as folder:
        path, cube = Path(folder) / "warm.cube", warm_look().cube
        assert cube is not None
        write_cube(path, cube, "Warm")
        settings.temperature, settings.saturation, settings.lut_file = 6500, 1, str(path)
        yield "lut"


_ALL = (first_render, quality, lamps, shadows, occlusion, indirect, reflections, surfaces, height, fog, rays)
_MORE = (matter.clouds, matter.subdivision, matter.edges, matter.films, matter.traced_nodes, matter.measured)
_CHARACTERS = (characters.hair, characters.subsurface)
SERIES: dict[str, Callable[[], Names]] = {
    it.__name__.replace("_", "-"): it for it in (*_ALL, *_MORE, *_CHARACTERS, camera, film, grade)
}
