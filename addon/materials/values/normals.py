"""Bump, Normal Map, Tangent and the two displacement nodes."""

from ..node import Node
from ..registry import Outputs, translates
from .coordinates import generated

AROUND_AXIS = {"X": "vec3(0.0, -{p}.z, {p}.y)", "Y": "vec3(-{p}.z, 0.0, {p}.x)", "Z": "vec3(-{p}.y, {p}.x, 0.0)"}


def _normal_input(node: Node) -> str:
    return node.input("Normal", unlinked=f"{node.point}.normal")


def radial_tangent(node: Node, axis: str) -> str:
    node.include("values/surface.glsl")
    around = AROUND_AXIS[axis].format(p=node.let("vec3", f"{generated(node)} - 0.5"))
    return f"surface_tangent({node.point}, {around})"


@translates("Tangent")
def tangent(node: Node) -> Outputs:
    if node.blender.direction_type == "RADIAL":
        return {"Tangent": radial_tangent(node, node.blender.axis)}
    node.include("values/surface.glsl")
    return {"Tangent": f"surface_tangent({node.point}, {node.attribute('tangent', node.blender.uv_map)}.xyz)"}


def _rise(node: Node) -> str:
    """How much Height rises over a pixel in x and in y. One loop takes all samples, so that it compiles once."""
    node.include("values/bump.glsl")
    step = node.let("float", f"max({node.input('Filter Width')}, 1e-3)")
    heights = node.let("vec3", "vec3(0.0)")
    sources = {(each.node.bl_idname, each.name) for each in node.upstream("Height")}
    # Images are filtered differently for slopes. Without them, the first sample is the one that colours use too.
    shares_centre = not any(kind in ("ShaderNodeTexImage", "ShaderNodeTexEnvironment") for kind, _ in sources)
    if shares_centre:
        node.builder.emit(f"{heights} = vec3({node.input('Height')});")
    with node.builder.loop(int(shares_centre), 3) as index, node.builder.measuring_slopes():
        pixels = node.let("vec2", f"{step} * vec2({index} == 1, {index} == 2)")
        nearby = node.let("ShadingPoint", f"bump_sample({node.point}, {pixels})")
        if ("ShaderNodeTexCoord", "Normal") in sources:
            node.builder.emit(f"{nearby}.normal += normal_slopes({node.point}) * {pixels};")
        height = node.at(nearby).input("Height")
        node.builder.emit(f"{heights} = mix({heights}, vec3({height}), equal(ivec3({index}), ivec3(0, 1, 2)));")
    return f"({heights}.yz - {heights}.x) / {step}"


@translates("Bump", differences="It has no effect on what displaces vertices.")
def bump(node: Node) -> Outputs:
    normal = _normal_input(node)
    if not node.is_linked("Height"):
        return {"Normal": normal}
    node.include("values/normal_map.glsl")
    rise = f"{_rise(node)} * {'-' if node.blender.invert else ''}{node.input('Distance')}"
    return {"Normal": f"toward_normal({normal}, bumped({normal}, {rise}), {node.input('Strength')})"}


def _may_displace(node: Node) -> bool:
    outputs = (each for each in node.builder.tree.nodes if each.bl_idname == "ShaderNodeOutputMaterial")
    return any(Node(node.builder, each).is_linked("Displacement") for each in outputs)


@translates("NormalMap", differences="Tangents are those of the surface before displacement.")
def normal_map(node: Node) -> Outputs:
    node.include("values/normal_map.glsl")
    point, space, strength = node.point, node.blender.space, node.input("Strength")
    signs = [1, -1 if node.blender.convention == "DIRECTX" else 1, 1]
    if space.startswith("BLENDER"):
        signs[1:] = [-signs[1], -signs[2]]
    bent = f"(2.0 * {node.input('Color')} - 1.0) * vec3{tuple(signs)}"
    if space == "TANGENT":
        frame = node.attribute("tangent", node.blender.uv_map)
        if node.blender.base == "ORIGINAL" and _may_displace(node):
            original = f"{node.attribute('smooth_normal')}.xyz"
            return {"Normal": f"normal_on_original({point}, {original}, {frame}, {bent}, {strength})"}
        return {"Normal": f"tangent_space_normal({point}, {frame}, {bent}, {strength})"}
    mapped = f"normal_to_world({bent})" if space.endswith("OBJECT") else f"normalize_or({bent}, vec3(0.0))"
    return {"Normal": f"toward_normal({point}.normal, front_sign({point}) * {mapped}, {strength})"}


@translates("Displacement")
def displacement(node: Node) -> Outputs:
    direction = _normal_input(node)
    if node.blender.space == "OBJECT":
        direction = f"object.world_from_object * normal_to_object({direction})"
    height = f"({node.input('Height')} - {node.input('Midlevel')}) * {node.input('Scale')}"
    return {"Displacement": f"{direction} * ({height})"}


@translates("VectorDisplacement")
def vector_displacement(node: Node) -> Outputs:
    offset = f"(({node.input('Vector')} - {node.input('Midlevel')}) * {node.input('Scale')})"
    if node.blender.space == "TANGENT":
        frame, normal = node.attribute("tangent"), node.let("vec3", f"normal_to_object({node.point}.normal)")
        across = f"normalize_or(cross({normal}, {frame}.xyz), vec3(0.0)) * {frame}.w"
        offset = f"(mat3({frame}.xyz, {normal}, {across}) * {offset})"
    return {"Displacement": offset if node.blender.space == "WORLD" else f"object.world_from_object * {offset}"}
