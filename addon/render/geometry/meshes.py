"""Draws the scene's meshes with their materials, for any pass."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from ... import device
from ...device import Block, CompileDeferred, Defines, Inputs, Outputs, Program, ShaderError, Source, Texture
from ...scene.materials import Attribute, Feature, Material, NodeCode
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, checked_on_replay
from ..core.view import View
from .batches import Merged
from .draw_lists import DrawList
from .ggx_albedo import albedo_table
from .gpu_scene import GpuScene, gpu_scene, material_block, material_inputs

PLAIN = Material("Plain", NodeCode.fixed(""), np.zeros((1, 4)))  # stands for every material whose shape alone matters
BROKEN = Material("Broken", NodeCode.fixed("surface.emission = vec3(1.0, 0.0, 1.0);"), np.zeros((1, 4)))
STAND_IN = Material("Stand-in", NodeCode.fixed("surface.diffuse = vec3(0.6);"), np.zeros((1, 4)))  # while compiling


@dataclass(frozen=True)
class MeshPass:
    """A fragment shader that includes material/mesh.glsl, and what it is bound to."""

    fragment: str
    outputs: Outputs
    # For each material: what to bind besides the material itself, or None to leave it out.
    bindings: Callable[[Material], Bindings | None]
    # Materials for which this is true are drawn without their nodes, by `plain_fragment`.
    is_plain: Callable[[Material], bool] = lambda _: False
    plain_fragment: str = "lib/nothing.frag.glsl"
    attribute: Attribute | None = None  # one more to interpolate, as PASS_ATTRIBUTE(point)
    draws_volumes: bool = False  # otherwise materials without a surface are left out
    shares_layers: bool = False  # fewer shaders to compile, and slower ones: for a pass with few fragments
    on_three_axes: bool = False  # each draw looks down all three: see material/mesh.vert.glsl
    cost: float = 0  # for a pixel, besides its material's nodes: see device/splitting.py
    only_loose_parts: bool = False  # each mesh's largest island may be left out


@checked_on_replay
def camera_draw_list(frame: Frame) -> DrawList:
    seen, camera = gpu_scene(frame).seen_by_camera, frame.sample_camera
    return seen.draw_list(seen.in_view(camera), camera, "camera")


def draw_meshes(frame: Frame, view: View, chosen: DrawList, mesh_pass: MeshPass) -> None:
    """Draw into the target that is bound. A material that does not compile is reported, and drawn in magenta."""
    for _ in device.bands(view.size, mesh_pass.cost + _most_node_rays(frame, mesh_pass) * device.BVH_RAY_COST):
        draw_scene(frame, gpu_scene(frame), view, chosen, mesh_pass)


def _most_node_rays(frame: Frame, mesh_pass: MeshPass) -> int:
    geometry = frame.scene.geometry
    if Feature.TRACES_RAYS not in geometry.models.features:
        return 0
    bound = [(each.node_rays, mesh_pass.bindings(each)) for each in geometry.materials if each.node_rays]
    return max((rays for rays, bindings in bound if bindings and "HAS_BVH" in bindings.defines), default=0)


def draw_scene(context: Context, scene: GpuScene, view: View, chosen: DrawList, mesh_pass: MeshPass) -> None:
    """As draw_meshes(), for a cached function, which has no frame."""
    shared: Inputs = {
        "view": view.block,
        "instances": scene.instances,
        "draw_list": chosen.texture,
        "albedo_table": albedo_table(context),
    }
    copies = 3 if mesh_pass.on_three_axes else 1
    in_use: object = None  # all that chose and bound the program
    for material, draws in zip(scene.geometry.materials, chosen.draws, strict=True):
        if not draws or (Feature.NO_SURFACE in material.features and not mesh_pass.draws_volumes):
            continue
        if (bindings := mesh_pass.bindings(material)) is None:
            continue
        drawn, block = material, scene.material_blocks[material]
        if mesh_pass.is_plain(material):
            drawn, block = PLAIN, plain_block(context)
        elif material.sampler_fallback and _lacks_samplers(material, {**shared, **bindings.inputs}):
            drawn, block = material.sampler_fallback(), scene.fallback_block(material, material.sampler_fallback())
            in_use = None  # making it may have drawn with another program
            context.problems.warnings |= dict.fromkeys(it for it in drawn.warnings if it not in material.warnings)
        unlayered = bindings
        if mesh_pass.shares_layers:
            bindings |= Bindings(defines=feature_defines(scene.geometry.models.shared_layers[material.code.glsl]))
        wanted = (drawn.variant, block.kind, bindings)
        if wanted != in_use:
            try:
                program, in_use = _program(drawn, block, mesh_pass, shared, bindings), wanted
            except CompileDeferred:
                if drawn is PLAIN:
                    raise
                if material.features & (Feature.REFRACTION | Feature.BLENDED | Feature.NO_SURFACE):
                    continue  # an opaque stand-in would hide what is behind it
                drawn = STAND_IN
                program, in_use = _program(drawn, plain_block(context), mesh_pass, shared, unlayered), None
            except ShaderError:
                drawn = broken(context, "Material", material)
                program, in_use = _program(drawn, block, mesh_pass, shared, bindings), None
            attributes = _attributes(drawn.code, mesh_pass.attribute)
            is_unshared = Feature.BARYCENTRICS in drawn.features
        elif drawn is not PLAIN:
            program.rebind(material_inputs(drawn, block))
        for each in draws:
            if isinstance(each, Merged):
                program.set_constant("first_entry", chosen.firsts[-1] + each.first)
                each.mesh.batch(attributes).draw(program, copies)
            elif batch := (
                scene.batches.loose_parts(each, attributes)
                if mesh_pass.only_loose_parts and not is_unshared
                else scene.batches.batch(each, attributes, is_unshared)
            ):
                program.set_constant("first_entry", chosen.firsts[each[0]])
                batch.draw(program, copies * chosen.counts[each[0]])


@cached
def plain_block(context: Context) -> Block:
    return material_block(PLAIN)


def _lacks_samplers(material: Material, inputs: Inputs) -> bool:
    taken = sum(isinstance(each, Texture) for each in inputs.values())
    return taken + len(material.textures) > device.limits().samplers


def broken(context: Context, domain: str, tree: Material) -> Material:
    """Report a tree that does not compile, and return what is drawn instead."""
    context.problems.errors[f'{domain} "{tree.name}" did not compile, and is drawn in magenta'] = None
    return BROKEN


@cache
def feature_defines(features: Feature) -> Defines:
    """Emission needs no code of its own, so it makes no variant."""
    return {str(feature.name): 1 for feature in features & ~Feature.EMISSION}


def _attributes(code: NodeCode, extra: Attribute | None) -> tuple[Attribute, ...]:
    return code.attributes if extra is None or extra in code.attributes else (*code.attributes, extra)


def _program(material: Material, block: Block, mesh_pass: MeshPass, shared: Inputs, bindings: Bindings) -> Program:
    fragment = mesh_pass.plain_fragment if material is PLAIN else mesh_pass.fragment
    defines = {
        "DOMAIN_MATERIAL": 1,
        "ATTRIBUTE_SLOTS": max(len(_attributes(material.code, mesh_pass.attribute)), 1),
        "CULLS": material.culls_back_faces,
        **feature_defines(material.features),
        **({"THREE_AXES": 1} if mesh_pass.on_three_axes else {}),
        **bindings.defines,
    }
    source = mesh_source(material.code, fragment, mesh_pass.attribute, bindings.includes, mesh_pass.on_three_axes)
    inputs = {**shared, **bindings.inputs, **material_inputs(material, block)}
    has_stand_in = material not in (PLAIN, BROKEN, STAND_IN)
    return device.program(source, inputs, mesh_pass.outputs, dict(sorted(defines.items())), has_stand_in)


@lru_cache(maxsize=1024)
def mesh_source(
    code: NodeCode, fragment: str, extra: Attribute | None, includes: tuple[str, ...], has_axis: bool = False
) -> Source:
    attributes = _attributes(code, extra)
    slots = range(len(attributes))
    named = {"SMOOTH_NORMAL": Attribute("smooth_normal"), "GENERATED": Attribute("generated"), "PASS_ATTRIBUTE": extra}
    glue = [
        *(f"#define {name}(p) p.attributes[{attributes.index(it)}]" for name, it in named.items() if it in attributes),
        "#ifdef VERTEX_STAGE",
        "void pass_attributes() {",
        *(f"  mesh_attribute{slot} = vertex_attribute{slot};" for slot in slots),
        "}",
        "#endif",
        "void read_attributes(inout ShadingPoint point) {",
        *(f"  point.attributes[{slot}] = mesh_attribute{slot};" for slot in slots),
        "}",
    ]
    optional = {Feature.DISPLACEMENT: ("VEC3", "mesh_offset"), Feature.BARYCENTRICS: ("VEC2", "mesh_parametric")}
    return Source(
        fragment,
        "material/mesh.vert.glsl",
        attributes=(
            ("VEC4", "vertex_position"),
            ("VEC3", "vertex_normal"),
            *(("VEC4", f"vertex_attribute{slot}") for slot in slots),
        ),
        varyings=(
            ("INT", "instance_index"),
            *([("INT", "mesh_axis")] if has_axis else []),
            *(("VEC3", name) for name in ("mesh_position", "mesh_local_position", "mesh_normal")),
            *(("VEC4", f"mesh_attribute{slot}") for slot in slots),
            *(varying for feature, varying in optional.items() if feature in code.features),
        ),
        constants=("first_entry",),
        generated=(
            ("generated/nodes", code.glsl),
            ("generated/attributes", "\n".join(glue)),
            ("generated/lights", "\n".join(f'#include "{file}"' for file in includes)),
        ),
    )
