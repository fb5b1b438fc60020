"""Nodes that look at the scene's light."""

from ...scene.materials import Feature
from ..closures import add_closures
from ..node import Node
from ..registry import Outputs, translates
from . import common

_RAMPS = ("VALTORGB", "MAP_RANGE", "CURVE_RGB", "CURVE_FLOAT", "CURVE_VEC")
_STEPS = ("GREATER_THAN", "LESS_THAN", "COMPARE", "ROUND", "FLOOR", "CEIL", "SNAP")


@translates(
    "ShaderToRGB",
    differences="Before a ramp it has [EEVEE's light](toon-and-lines.md#toon-files-made-for-eevee)",
)
def shader_to_rgb(node: Node) -> Outputs:
    node.include("lit.glsl")
    builder, point = node.builder, node.point
    # The shaders add themselves to `surface`, so they get a function, and a Surface, of their own.
    name = builder.once(("shader to rgb", node.blender.as_pointer()), lambda: _inner_shader(node))
    inner = node.let("Surface", f"{name}({point})")
    node.need(Feature.READS_LIGHT | (Feature.BANDS_LIGHT if _feeds_a_step(node) else Feature(0)))
    return {"Color": f"shader_to_rgb({inner}, {point})", "Alpha": f"1.0 - mean_of({inner}.transparency)"}


def _feeds_a_step(node: Node) -> bool:
    own = {each.as_pointer() for each in node.blender.outputs}
    for other in node.builder.tree.nodes:
        if other.type in _RAMPS or (other.type == "MATH" and other.operation in _STEPS):
            sources = (it for index in range(len(other.inputs)) for it in Node(node.builder, other).upstream(index))
            if any(each.as_pointer() in own for each in sources):
                return True
    return False


def _inner_shader(node: Node) -> str:
    builder = node.builder
    name = node.let("int", "0").replace("v", "inner_shader")  # a number that no other function has
    see_through = Feature.CUT_OUT | Feature.BLENDED | Feature.REFRACTION
    outer = builder.features & see_through
    with builder.function(f"Surface {name}(ShadingPoint point)"):
        builder.emit("Surface surface = blank_surface(point.true_normal, point.normal);")
        builder.emit("surface.model = material.model;")
        add_closures(node.at("point"), 0)
        builder.emit("return surface;")
    builder.features = builder.features & ~see_through | outer
    return name


@translates("BsdfToon", differences="It is lit by the lamps and the world, with no occlusion or bounced light")
def toon(node: Node, weight: str) -> None:
    node.include("lit.glsl")
    node.need(Feature.READS_LIGHT)
    is_glossy = "true" if node.blender.component == "GLOSSY" else "false"
    arguments = f"{node.inputs('Color', 'Size', 'Smooth')}, {common.normal(node)}, {is_glossy}"
    node.builder.emit(f"add_toon(surface, {node.point}, {weight} * {arguments});")
