"""Series on volumes, materials, subdivision and edges."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ...addon.arrays import Floats
from ..scenes import brdfs
from ..showcase import add, ball, block, finish, material, ops
from . import sets

SIDE = 96  # voxels


def _billows(generator: np.random.Generator) -> Floats:
    """Noise with a spread of 1, and less of it at each finer scale."""
    frequencies = np.linalg.norm(np.meshgrid(*[np.fft.fftfreq(SIDE) * SIDE] * 3), axis=0)
    weights = (frequencies > 3) / np.maximum(frequencies, 1) ** 2.2 * np.exp(-((frequencies / 24) ** 2))
    noise = np.fft.ifftn(np.fft.fftn(generator.normal(size=(SIDE,) * 3)) * weights).real
    return np.asarray(noise / noise.std())


def _write_puff(path: Path) -> None:
    import openvdb  # type: ignore[import-not-found]

    x, y, z = np.meshgrid(*[np.linspace(-1, 1, SIDE)] * 3, indexing="ij")
    generator = np.random.default_rng(3)
    radii = np.hypot(np.hypot(x, 1.2 * y), 1.25 * z) + 0.075 * _billows(generator)
    core = np.hypot(np.hypot(x, y + 0.35), z + 0.25) + 0.09 * _billows(generator)
    grids = []
    for name, values in (("density", (0.75 - radii) * 14), ("temperature", 1.5 - 1.9 * core)):
        grid = openvdb.FloatGrid()
        grid.copyFromArray(np.clip(values, 0, 1).astype(np.float32), ijk=(-SIDE // 2,) * 3)
        grid.name, grid.transform = name, openvdb.createLinearTransform(2.2 / SIDE)
        grids.append(grid)
    openvdb.write(str(path), grids)


def clouds() -> Iterator[str]:
    scene = sets.table()
    scene.camera = add(bpy.data.cameras.new("Camera"), (0.5, -5.6, 2), (0.5, 0, 0.8), lens=46)
    mirror = block("Mirror", (1.9, 1.1, 1.1), (2.2, 0.05, 2.2), material("Mirror", (0.9, 0.9, 0.9), 0, Metallic=1))
    mirror.rotation_euler.z = -0.85
    smoke = material("Smoke", (0, 0, 0), 1)
    shader = sets.node(smoke, "VolumePrincipled", Color=(0.97, 0.97, 0.97, 1), Density=9)
    sets.node(smoke, "Material Output", Volume=shader.outputs[0])
    with tempfile.TemporaryDirectory() as folder:
        _write_puff(Path(folder) / "puff.vdb")
        add(bpy.data.volumes.new("Puff"), (-0.2, 0, 1), filepath=f"{folder}/puff.vdb").data.materials.append(smoke)
        yield "single"
        scene.cycles.volume_bounces = 12
        yield "bounces"
        scene.cycles.volume_bounces = 0
        sets.node(smoke, shader.name, Color=(0.25, 0.25, 0.25, 1), Density=4, Blackbody_Intensity=1, Temperature=2300)
        scene.objects["Sun"].data.energy = 0.5
        sets.node(scene.world, "Background", Strength=0.2)
        yield "fire"


def subdivision() -> Iterator[str]:
    sets.cobbles()
    stone: Any = bpy.data.materials["Cobbles"]
    stone.displacement_method = "BOTH"
    bpy.data.objects.remove(bpy.data.objects["Cobbles"])
    ops.mesh.primitive_plane_add(size=1.6)
    finish("Cobbles", stone)
    yield "off"
    stone.penumbra.subdivide = True
    yield "on"


def edges() -> Iterator[str]:
    scene = sets.posts(sky=0.6)
    scene.camera = add(bpy.data.cameras.new("Low"), (-1.5, -5.5, 1.1), (0, 0, 0.9), lens=45)
    iron = material("Iron", (0.03, 0.03, 0.035), 0.6)
    for index in range(-28, 29):
        ops.mesh.primitive_cylinder_add(vertices=8, radius=0.005, depth=2.4, location=(index / 7, -1, 0.6))
        finish("Wire", iron).rotation_euler.y = 0.12 if index % 2 else -0.9
    sets.lamp("SUN", (-3, -2, 4), energy=3)
    scene.penumbra.quality = "DRAFT"
    for scene.penumbra.sampling.edge_method in ("MLAA", "SRAA"):
        yield scene.penumbra.sampling.edge_method.lower()


def films() -> Iterator[str]:
    def film(color: Any, roughness: float, thicknesses: tuple[float, float], **inputs: float) -> Any:
        new = material("Film", color, roughness, **inputs)
        swirls = sets.node(new, "TexNoise", Scale=1.5, Detail=1, Distortion=1.5).outputs[0]
        low, high = thicknesses
        thickness = sets.node(new, "MapRange", Value=swirls, From_Min=0.3, From_Max=0.7, To_Min=low, To_Max=high)
        sets.node(new, "Principled BSDF", Thin_Film_Thickness=thickness.outputs[0])
        return new

    scene = sets.table(
        partial(film, (1, 1, 1), 0, (250, 550), Transmission_Weight=1, IOR=1, Thin_Film_IOR=1.4),
        partial(film, (0.55, 0.55, 0.55), 0.25, (35, 75), Metallic=1, Thin_Film_IOR=2.4),
        partial(film, (0.01, 0.01, 0.01), 0.1, (230, 380), Thin_Film_IOR=2),
    )
    sets.node(scene.world, "Background", Color=(1, 1, 1.1, 1))
    sets.node(bpy.data.materials["Floor"], "Checker Texture", Color1=(0.03, 0.03, 0.03, 1))
    scene.objects["Sun"].data.energy = 1
    yield "balls"


def traced_nodes() -> Iterator[str]:
    scene = sets.table()
    scene.camera = add(bpy.data.cameras.new("Camera"), (1.6, -4.6, 2.6), (0, 0, 0.45), lens=62)
    paint = material("Paint", (0.05, 0.2, 0.35), 0.3)
    parts = [((0, 0, 0.2), (2.2, 1.2, 0.4)), ((-0.55, 0.1, 0.6), (0.7, 0.7, 1.1)), ((0.5, 0, 0.4), (0.6, 0.8, 0.6))]
    blocks = [block("Casting", at, size, paint) for at, size in parts]
    for each in blocks:
        each.modifiers.clear()
        each.data.shade_flat()
        each.select_set(True)
    ops.object.join()
    sets.lamp("AREA", (2.5, -1.5, 3), energy=90, size=2)
    yield "plain"
    sets.node(paint, "Principled BSDF", Normal=sets.node(paint, "Bevel", Radius=0.08).outputs[0])
    yield "bevel"
    inside = sets.node(paint, "AmbientOcclusion", Distance=0.12)
    inside.inside = inside.only_local = True
    worn = sets.node(paint, "MapRange", Value=inside.outputs["AO"], From_Min=0.95, From_Max=0.75).outputs[0]
    colors = sets.node(paint, "MixRGB", Fac=worn, Color1=(0.05, 0.2, 0.35, 1), Color2=(0.8, 0.55, 0.3, 1))
    sets.node(paint, "Principled BSDF", Base_Color=colors.outputs[0])
    yield "inside"
    ball("Ball", (0.5, 0, 1.1), 0.22, material("Red", (0.6, 0.08, 0.05), 0.2))
    below = sets.node(paint, "Raycast", Length=1).outputs["Is Hit"]
    sets.node(paint, colors.name, Fac=below)
    yield "raycast"


def measured() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:

        def from_file(brdf: brdfs.Brdf) -> Any:
            new, path = material("Measured", (0, 0, 0), 1), Path(folder) / f"{brdf.__name__}.binary"
            brdfs.write_merl(path, brdf)
            new.penumbra.shading_model, new.penumbra.brdf_file = "MEASURED", str(path)
            return new

        scene = sets.table(*(partial(from_file, each) for each in (brdfs.satin, brdfs.polished, brdfs.velvet)))
        for scene.penumbra.quality in ("FINAL", "DRAFT"):
            yield scene.penumbra.quality.lower()
