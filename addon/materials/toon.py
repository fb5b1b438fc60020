"""The Penumbra Toon node. What is inside its group is for other engines, and is not compiled."""

from ..scene.materials import Feature
from .node import Node
from .shaders.common import count_lobe, need_transparency
from .toon_sockets import SOCKETS

DIELECTRIC_IOR = 1.5


def add_toon_node(node: Node, weight: str) -> None:
    def value(name: str, at: Node = node) -> str:
        """The artist may have removed a socket from the group."""
        default = SOCKETS[name].default
        if name not in node.blender.inputs:
            return f"{node.point}.normal" if default is None else node.constant_for(name, default)
        return at.input(name, f"{node.point}.normal" if default is None else None)

    def is_used(name: str) -> bool:
        if name not in node.blender.inputs:
            return False
        own = node.socket(name).default_value
        return node.is_linked(name) or (own if isinstance(own, float) else own[:3]) != SOCKETS[name].default

    builder, eye = node.builder, f"{node.point}.incoming"
    if is_used("Alpha"):
        need_transparency(node, "Alpha")
    if is_used("Emission"):
        node.need(Feature.EMISSION)
    node.need(Feature.TOON_NODE)
    node.include("toon.glsl")
    count_lobe(node)
    solid, normal = node.let("float", f"{weight} * clamp01({value('Alpha')})"), value("Normal")
    lobe = f"dielectric_lobe({DIELECTRIC_IOR}, vec3(1.0), {value('Roughness')}, {normal}, {eye}, false)"
    builder.emit(f"surface.transparency += {weight} - {solid};")
    builder.emit(f"surface.emission += {solid} * {value('Emission')};")
    builder.emit(f"add_diffuse(surface, {solid} * {value('Base Color')}, 0.0, {normal});")
    builder.emit(f"add_lobe(surface, scaled({lobe}, vec3({solid})), 0.0, vec3(0.0), {eye});")

    face_map = mirrored_map = value("Face Shadow Map")
    if "Face Shadow Map" in node.blender.inputs and node.is_linked("Face Shadow Map"):
        mirrored = node.let("ShadingPoint", node.point)
        for slot in (slot for slot, each in enumerate(builder.attributes) if each.kind == "uv"):
            builder.emit(f"{mirrored}.attributes[{slot}].x = 1.0 - {mirrored}.attributes[{slot}].x;")
        mirrored_map = value("Face Shadow Map", node.at(mirrored))
    forward, left = "vec4(0.0)", "vec4(0.0)"
    if is_used("Face Shadow") or is_used("Hair Highlight"):
        forward, left = (node.object_attribute(f"head_{axis}", builder.head_bone) for axis in ("forward", "left"))
    radius = f"{node.object_attribute('radius', '')}.x"
    quads = (  # as the fields of ToonInputs
        (value("Base Color"), value("Metallic")),
        (value("Shade Color"), value("Shading Shift")),
        (value("Matcap"), value("Rim Mask")),
        (value("Line Color"), value("Line Color Mix")),
        (value("Hair Highlight"), value("Hair Shift")),
        (f"{forward}.xyz", face_map),
        (f"{left}.xyz", mirrored_map),
        tuple(map(value, ("Shading Toony", "Cast Shadows", "Highlight Mask", "Line Width"))),
        (value("Face Shadow"), value("Hair Width"), radius, "1.0"),
    )
    for index, quad in enumerate(quads):
        builder.emit(f"toon_sums[{index}] += {solid} * vec4({', '.join(quad)});")
