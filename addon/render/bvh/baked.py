"""Materials baked onto the triangles, so that a ray that has scattered needs no material's own shader.

Each triangle is cut into n x n small ones, with a texel for each: Yuksel et al. 2010, "Mesh Colors".
bvh/baked.glsl has the layout.
"""

import re
from dataclasses import dataclass

import numpy as np

from ... import device
from ...arrays import Floats, Ints
from ...device import Block, Inputs, Source, Texture
from ...scene.materials import Feature, Material
from ..core.bindings import Bindings
from ..core.cache import Context, Keyed, cached
from ..core.frame import Frame
from ..core.tables import WIDTH, table
from ..core.view import RayType
from ..geometry.ggx_albedo import albedo_table
from ..geometry.gpu_scene import GpuScene, gpu_scene
from .materials import HIT_FORMATS, SURFACE_FORMATS, anchored_view, evaluate, triangles_of
from .tables import may_pass_light, node_tables
from .triangles import Triangles, entries

# For each part of a mesh. Holes shape shadows, so they need the most; a colour is only ever seen blurred.
COLOR_TEXELS, EMISSION_TEXELS, COVERAGE_TEXELS = 1 << 13, 1 << 14, 1 << 18
MAX_TEXELS = 2 << 20  # beyond one for each triangle
ROWS_AT_ONCE = 128
POINTS = Source("bvh/bake_points.frag.glsl", writes_depth=True)
_READS_PLACE = re.compile(r"position|parametric|occlusion_node")


@dataclass(frozen=True, eq=False)
class Layout:
    """For each triangle."""

    firsts: Ints  # its first texel; there is one more, for the end
    cuts: Ints  # along a side
    sides: Ints  # 2 if its back differs from its front
    owners: Ints  # for each texel, its triangle
    inputs: Inputs  # for bvh/bake_points.frag.glsl


@dataclass(frozen=True, eq=False)
class BakedMaterials:
    layout: Layout
    surfaces: Texture
    bindings: Bindings  # for bvh/baked.glsl


def baked_materials(frame: Frame) -> BakedMaterials:
    return _baked(frame, gpu_scene(frame), Keyed(None, node_tables(frame)))  # the BVH follows from the scene


@cached
def _baked(context: Context, scene: GpuScene, bvh: Keyed[Bindings]) -> BakedMaterials:
    triangles = triangles_of(context, scene.geometry)
    layout = _lay_out(context, triangles, tuple((_texels_for(it), _sides_of(it)) for it in scene.geometry.materials))
    return context.graph.run_now("material baking", lambda: _bake(context, scene, triangles, layout, bvh.value))


def _texels_for(material: Material) -> int:
    if not (material.textures or material.code.attributes or _READS_PLACE.search(material.code.glsl)):
        return 0
    if material.features & (Feature.CUT_OUT | Feature.BLENDED):
        return COVERAGE_TEXELS
    return EMISSION_TEXELS if Feature.EMISSION in material.features else COLOR_TEXELS


def _sides_of(material: Material) -> int:
    culls = material.culls_back_faces or material.culls_back_faces_in_shadow
    return 2 if culls or "is_backfacing" in material.code.glsl else 1


def triangle_areas(corners: Floats) -> Floats:
    """`corners` is (corners, axes, triangles)."""
    (a, b, c), (d, e, f) = corners[1:] - corners[0]
    return np.asarray(np.sqrt((b * f - c * e) ** 2 + (c * d - a * f) ** 2 + (a * e - b * d) ** 2) / 2)


@cached
def _lay_out(context: Context, triangles: Triangles, needs: tuple[tuple[int, int], ...]) -> Layout:
    """`needs` are each material's texels and sides."""
    texels, sides = np.array(needs)[triangles.materials].T
    excess = max(float(texels @ sides) / MAX_TEXELS, 1)
    areas = triangle_areas(triangles.corners)
    totals = np.add.reduceat(areas, np.cumsum(triangles.sizes) - triangles.sizes, dtype=np.float64)
    # In steps, so that adding an object seldom changes the others' texels.
    densities = texels / 2 ** np.ceil(np.log2(excess)) / np.maximum(totals, 1e-30)
    cuts = np.maximum(np.rint(np.sqrt(areas * triangles.per_triangle(densities))), 1).astype(np.int32)
    sides = triangles.per_triangle(sides)
    counts = cuts * cuts * sides
    firsts, owners = np.concatenate([[0], np.cumsum(counts)]), np.repeat(np.arange(len(cuts), dtype=np.int32), counts)
    placing = [triangles.per_triangle(each) for each in (triangles.instances, triangles.materials)]
    inputs = {
        "baked_layout": entries(np.column_stack([firsts[:-1], cuts * (3 - 2 * sides), *placing])[:, None]),
        "texel_owners": entries(owners[:, None, None], "R32F"),
    }
    return Layout(firsts, cuts, sides, owners, inputs)


def _bake(context: Context, scene: GpuScene, triangles: Triangles, layout: Layout, bvh: Bindings) -> BakedMaterials:
    device.counters["material bakes"] += 1
    geometry, count = scene.geometry, len(layout.owners)
    transmits = Feature.TRANSLUCENCY in geometry.models.features or any(map(may_pass_light, geometry.materials))
    has_hair = Feature.HAIR in geometry.models.features
    parts = {"surfaces": True, "transmission": transmits, "fibres": has_hair}
    baked = {name: table(count, "RGBA32UI") for name in parts if parts[name]}
    outputs = {f"out_{name}": texture for name, texture in baked.items()}
    width, height = baked["surfaces"].size
    size = (width, min(height, ROWS_AT_ONCE))
    points = {f"ray_{name}": Texture(size, format) for name, format in HIT_FORMATS.items()}
    surfaces = {name: Texture(size, format) for name, format in SURFACE_FORMATS.items()}
    depth, in_shadow = Texture(size, "DEPTH_COMPONENT32F"), Texture(size, "RGBA32UI")
    views = {ray: anchored_view(geometry, ray).block for ray in (RayType.DIFFUSE, RayType.SHADOW)}
    materials = triangles.per_triangle(triangles.materials)
    defines = {"BAKED_TRANSMISSION": transmits} | ({"HAIR": True} if has_hair else {})

    def evaluate_for(ray: RayType, indices: list[int], targets: dict[str, Texture]) -> None:
        inputs: device.Inputs = {**points, "view": views[ray], "params": Block.shared({"merges_lobes": True})}
        named = {f"out_{name}": texture for name, texture in targets.items()}
        evaluate(context, scene, "bvh/surface.frag.glsl", indices, inputs, named, depth, bvh)

    for row in range(0, height, size[1]):
        owners = layout.owners[row * WIDTH : (row + size[1]) * WIDTH]
        indices = np.flatnonzero(np.bincount(materials[owners[0] : owners[-1] + 1])).tolist()
        chunk = {"params": Block.shared({"row": row, "count": count})}
        named = {name.replace("ray_", "out_"): texture for name, texture in points.items()}
        with device.target(named, depth, depth_test="ALWAYS"):
            tables = {**layout.inputs, **triangles.vertex_tables, "instances": scene.instances}
            device.cover(POINTS, {**tables, **chunk, "view": views[RayType.DIFFUSE]}, named)
        passing = [index for index in indices if may_pass_light(geometry.materials[index])]
        in_shadow.clear()
        evaluate_for(RayType.SHADOW, passing, surfaces | {"transmission": in_shadow})
        evaluate_for(RayType.DIFFUSE, indices, surfaces)
        reads = {f"hit_{name}": texture for name, texture in surfaces.items()} | {"hit_in_shadow": in_shadow}
        inputs: device.Inputs = {**reads, **chunk, "albedo_table": albedo_table(context)}
        if has_hair:
            inputs = {**inputs, "ray_hits": points["ray_hits"], "instances": scene.instances}
        region = (0, row, width, min(size[1], height - row))
        device.fullscreen("bvh/bake.frag.glsl", inputs, outputs, defines, region=region)
    inputs = {f"baked_{name}": texture for name, texture in baked.items()} | {"albedo_table": albedo_table(context)}
    return BakedMaterials(
        layout, baked["surfaces"], Bindings({**inputs, "baked_layout": layout.inputs["baked_layout"]}, defines)
    )
