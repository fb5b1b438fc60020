"""Compiles what gives a material height: true displacement, bump, parallax and relief."""

from ..scene.materials import Feature
from .node import Node


def add_height(output: Node, displacement_method: str, height_mapping: str) -> None:
    """Write the three functions that material/height.glsl calls."""
    builder = output.builder
    source = builder.source_of(output.socket("Displacement"))
    bump = next((Node(builder, each) for each in builder.tree.nodes if each.bl_idname == "ShaderNodeBump"), None)
    is_displaced = source is not None and displacement_method != "BUMP"
    if is_displaced:
        output.need(Feature.DISPLACEMENT)
        output.attribute("smooth_normal")
    elif source is not None:
        output.need(Feature.BUMP)

    has_range = source.node.bl_idname == "ShaderNodeDisplacement" if source else bump is not None
    is_mapped = height_mapping != "BUMP" and not is_displaced and has_range
    if is_mapped:
        output.need(Feature[height_mapping])
    elif height_mapping != "BUMP" and not is_displaced:
        output.warn("parallax and relief need a Displacement node on this output, or a Bump node")

    with builder.function("vec3 evaluate_displacement(ShadingPoint point)"), builder.measuring_slopes():
        builder.emit(f"return {output.input('Displacement', 'vec3(0.0)')};")
    with builder.function("float evaluate_height(ShadingPoint point)"), builder.measuring_slopes():
        if is_mapped and bump and not source:  # its peaks lie in the surface, so that silhouettes stay true
            height = f"1.0 - {bump.input('Height')}" if bump.blender.invert else bump.input("Height")
            builder.emit(f"return (({height}) - 1.0) * {bump.input('Distance')};")
        else:
            builder.emit("return dot(evaluate_displacement(point), point.normal);")
    with builder.function("vec2 height_range(ShadingPoint point)"):
        ends = "vec2(0.0)"
        if is_mapped and source:
            ends = _displacement_range(Node(builder, source.node))
        elif is_mapped and bump:
            ends = f"vec2(-{bump.input('Distance')}, 0.0)"
        builder.emit(f"vec2 ends = {ends};")
        builder.emit("return vec2(min(ends.x, ends.y), max(ends.x, ends.y));")


def _displacement_range(node: Node) -> str:
    """For heights from 0 to 1."""
    stretch = "length(object.world_from_object * normal_to_object(point.normal))"
    ends = f"(vec2(0.0, 1.0) - {node.input('Midlevel')}) * {node.input('Scale')}"
    return f"{ends} * {stretch}" if node.blender.space == "OBJECT" else ends
