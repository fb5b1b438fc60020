"""Compiles whole materials, worlds and lights."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..device import limits
from ..scene.materials import Feature, Material, MeasuredBrdf, NodeCode
from ..settings import MaterialSettings
from . import measured
from .builder import Builder, Domain, Environment
from .closures import add_closures
from .flatten import FlatTree
from .grids import grid_value
from .height import add_height
from .node import Node
from .shaders import common
from .toon_sockets import has_toon_node, is_toon_node

SURFACE = "void evaluate_surface(ShadingPoint point, inout Surface surface)"
# The most samplers that a pass binds for itself: one that follows rays, and one that lights its own fragments.
PASS_SAMPLERS, LIGHTING_PASS_SAMPLERS = 12, 28
LIGHTS_ITSELF = Feature.BLENDED | Feature.REFRACTION | Feature.READS_LIGHT


def plain(name: str, diffuse: Any = (0, 0, 0), emission: Any = (0, 0, 0), warnings: tuple[str, ...] = ()) -> Material:
    """A material or a world without nodes."""
    surface = "add_diffuse(surface, material.constants[0].rgb, 0.0, point.normal);"
    code = NodeCode.fixed(f"{surface} surface.emission += material.constants[1].rgb;")
    return Material(name, code, np.array([(*diffuse[:3], 0), (*emission[:3], 0)], dtype=np.float32), warnings=warnings)


def compile_material(
    material: Any, settings: MaterialSettings, environment: Environment, brdf: MeasuredBrdf | None = None
) -> Material:
    """`brdf` is what the settings' file holds, for the Measured shading model."""
    lacks_brdf = settings.shading_model == "MEASURED" and not brdf

    def write(output: Node) -> dict[str, Any]:
        if lacks_brdf:
            output.builder.warn_of_tree("its Shading Model is Measured, but it has no BRDF File; it is drawn with GGX")
        add_height(output, material.displacement_method, settings.height_mapping)
        if settings.depth_fade > 0:
            output.need(Feature.BLENDED)
        is_displaced = Feature.DISPLACEMENT in output.builder.features
        nodes = (Node(output.builder, each) for each in output.builder.tree.nodes)
        return {
            "aovs": _add_aovs(output.builder),
            "may_mirror": measured.may_mirror(brdf) if brdf else any(map(common.may_mirror, nodes)),
            "settings": replace(settings, shading_model="GGX") if lacks_brdf else settings,
            "measured": brdf,
            "pass_index": material.pass_index,
            "culls_back_faces": material.use_backface_culling,
            "culls_back_faces_in_shadow": material.use_backface_culling_shadow,
            "displacement_reach": max(material.max_vertex_displacement, 1e-6) if is_displaced else 0.0,
        }

    if material.node_tree is None:
        return plain(material.name_full, material.diffuse_color)
    return _compile(material, "material", environment, write, brdf)


def compile_volume(material: Any, environment: Environment, is_in_object_space: bool) -> Material | None:
    """For a volume object: the Volume output alone, or None if nothing is linked to it."""
    if material is None or material.node_tree is None:
        return _default_volume(environment, is_in_object_space)
    tree, blender, _owner = _flattened(material)
    builder = Builder(material.name_full, tree, "material", environment, limits().samplers - PASS_SAMPLERS)
    if blender is None or not Node(builder, blender).is_linked("Volume"):
        return None
    _add_volume(builder, partial(add_closures, Node(builder, blender), "Volume"), is_in_object_space)
    return _finish_volume(builder)


def _default_volume(environment: Environment, is_in_object_space: bool) -> Material:
    """Grey smoke, as in Cycles."""
    builder = Builder("Default Volume", SimpleNamespace(links=()), "material", environment, 1)

    def write() -> None:
        density = grid_value(Node(builder, None), "density") or "vec4(1.0)"
        builder.emit(f"medium.scattering = medium.absorption = vec3(0.5 * max(mean_of({density}.rgb), 0.0));")

    _add_volume(builder, write, is_in_object_space)
    return _finish_volume(builder)


def _finish_volume(builder: Builder) -> Material:
    """Passes over all materials expect every function of a tree."""
    with builder.function(SURFACE):
        pass
    for signature, result in (
        ("vec3 evaluate_displacement(ShadingPoint point)", "vec3(0.0)"),
        ("float evaluate_height(ShadingPoint point)", "0.0"),
        ("vec2 height_range(ShadingPoint point)", "vec2(0.0)"),
        ("vec4 evaluate_aov(ShadingPoint point, int index)", "vec4(0.0)"),
    ):
        with builder.function(signature):
            builder.emit(f"return {result};")
    builder.features |= Feature.NO_SURFACE | Feature.TEXTURED_VOLUME
    return builder.finish()


def compile_world(world: Any, environment: Environment) -> Material:
    if world is None or world.node_tree is None:
        return plain("World", emission=world.color if world else (0, 0, 0))
    return _compile(world, "world", environment, lambda _: {})


def compile_light(light: Any, environment: Environment) -> Material | Floats:
    """The light's pattern, or just a colour if its tree is one Emission node of constants."""
    tree = light.node_tree
    output = tree and _output_of(tree)
    if not output:
        return np.ones(3)
    shaders = [link.from_node for link in tree.links if link.to_node == output]
    if len(tree.links) == len(shaders) == 1 and shaders[0].bl_idname == "ShaderNodeEmission":
        inputs = shaders[0].inputs
        return np.array([channel * inputs["Strength"].default_value for channel in inputs["Color"].default_value[:3]])
    return _compile(light, "light", environment, lambda _: {})


def _output_of(tree: Any) -> Any:
    for_eevee, for_cycles = tree.get_output_node("EEVEE"), tree.get_output_node("CYCLES")
    is_stand_in = for_eevee and for_cycles and for_eevee != for_cycles and _is_bare_principled(for_eevee)
    return for_cycles if is_stand_in else for_eevee or for_cycles


def _is_bare_principled(output: Any) -> bool:
    """Blender gives EEVEE such an output when it opens a file that was made for Cycles before 2.8."""
    sources = [link.from_node for socket in output.inputs for link in socket.links]
    is_principled = len(sources) == 1 and sources[0].bl_idname == "ShaderNodeBsdfPrincipled"
    return is_principled and not any(socket.is_linked for socket in sources[0].inputs)


def _flattened(owner: Any) -> tuple[Any, Any, object]:
    """The tree, its output node, and what owns them, which must outlive the builder's work."""
    chosen = _output_of(owner.node_tree)
    if chosen and (chosen.target != "ALL" or has_toon_node(owner.node_tree)):
        tree = FlatTree(chosen)
        return tree, tree.output, tree
    inlined = owner.inline_shader_nodes()
    return inlined.node_tree, _output_of(inlined.node_tree), inlined


def _compile(
    owner: Any,
    domain: Domain,
    environment: Environment,
    write: Callable[[Node], dict[str, Any]],
    brdf: MeasuredBrdf | None = None,
) -> Material:
    name, title = owner.name_full, f'{domain.title()} "{owner.name_full}"'
    tree, blender, _owner = _flattened(owner)
    if blender is None:
        return plain(name, warnings=(f"{title} has no output node, and is black",))

    def translated(samplers: int) -> tuple[Builder, dict[str, Any]]:
        output = Node(Builder(name, tree, domain, environment, samplers), blender)
        output.builder.head_bone = owner.penumbra.toon.head_bone if domain == "material" else ""
        _add_shaders(output, brdf)
        return output.builder, write(output)

    builder, details = translated(limits().samplers - PASS_SAMPLERS)
    least_spare = limits().samplers - LIGHTING_PASS_SAMPLERS
    if builder.features & LIGHTS_ITSELF and len(builder.textures) > max(least_spare, 2):
        fallback, fallback_details = translated(least_spare)
        # Finishing copies the images, so it waits until a pass asks.
        details["sampler_fallback"] = cache(partial(fallback.finish, **fallback_details))
    return builder.finish(**details)


def _add_shaders(output: Node, brdf: MeasuredBrdf | None) -> None:
    with output.builder.function(SURFACE):
        output.builder.emit("Medium medium = clear_air();")  # a volume shader on the surface does nothing
        if any(map(is_toon_node, output.builder.tree.nodes)):
            output.include("toon.glsl")
            output.builder.emit("clear_toon_sums();")
        add_closures(output, "Surface")
        if brdf:
            measured.add_measured(output, brdf)
    if output.builder.domain != "light" and output.is_linked("Volume"):
        _add_volume(output.builder, partial(add_closures, output, "Volume"))
        output.need(Feature(0) if output.is_linked("Surface") else Feature.NO_SURFACE)


def _add_volume(builder: Builder, write: Callable[[], None], is_in_object_space: bool = False) -> None:
    of_surface, builder.features = builder.features, Feature(0)
    with builder.function("Medium evaluate_volume(ShadingPoint point)"):
        builder.emit("Medium medium = clear_air();")
        builder.emit("Surface surface = blank_surface(point.normal, point.normal);")
        write()
        builder.emit("medium.emission += surface.emission;")
        if is_in_object_space:
            builder.emit("medium = scaled_medium(medium, sqrt(3.0) / length(object.world_from_object * vec3(1.0)));")
        builder.emit("return medium;")
        is_textured = bool(builder.translated)  # flattening has folded all that is constant
    glows = builder.features & (Feature.EMISSION | Feature.GLOWING_VOLUME)
    builder.features = of_surface | Feature.VOLUME
    builder.features |= Feature.TEXTURED_VOLUME if is_textured else Feature(0)
    builder.features |= Feature.GLOWING_VOLUME if glows else Feature(0)


def _add_aovs(builder: Builder) -> tuple[str, ...]:
    """Only those that the view layer has."""
    nodes = {
        each.aov_name: Node(builder, each) for each in builder.tree.nodes if each.bl_idname == "ShaderNodeOutputAOV"
    }
    kinds = {aov.name: aov.type for aov in getattr(builder.environment.view_layer, "aovs", ())}
    nodes = {name: node for name, node in nodes.items() if name in kinds}
    with builder.function("vec4 evaluate_aov(ShadingPoint point, int index)"):
        for index, (name, node) in enumerate(nodes.items()):
            value = f"vec4({node.input('Color')}, 1.0)" if kinds[name] == "COLOR" else f"vec4({node.input('Value')})"
            builder.emit(f"if (index == {index}) return {value};")
        builder.emit("return vec4(0.0);")
    return tuple(nodes)
