"""Inputs that read data stored on the geometry or the object (sync/attributes/)."""

from collections.abc import Callable

from ..grids import grid_value
from ..node import Node
from ..properties import first_property
from ..registry import Outputs, translates
from .coordinates import generated, uv
from .inputs import current_frame


def _parts(value: Callable[[], str]) -> dict[str, Callable[[], str]]:
    return {
        "Color": lambda: f"{value()}.rgb",
        "Vector": lambda: f"{value()}.xyz",
        "Fac": lambda: f"mean_of({value()}.xyz)",
        "Alpha": lambda: f"{value()}.a",
    }


def _of_view_layer(node: Node, name: str) -> str:
    environment = node.builder.environment
    node.builder.follows_frame = True  # Blender does not report a change of the property as one of the material
    value = first_property(name, environment.view_layer, environment.scene, environment.scene.world)
    return node.constant_for("property", value)


@translates("Attribute", differences="Instancer reads Geometry Nodes attributes of the outermost instances only.")
def attribute(node: Node) -> Outputs:
    kind, name = node.blender.attribute_type, node.blender.attribute_name
    if kind == "VIEW_LAYER":
        return _parts(lambda: _of_view_layer(node, name))
    if kind != "GEOMETRY":
        return _parts(lambda: node.object_attribute(kind.lower(), name))
    if name in ("generated", "uv"):  # Cycles' own names
        return _parts(lambda: f"vec4({(uv if name == 'uv' else generated)(node)}, 1.0)")
    if grid := grid_value(node, name):
        return _parts(lambda: grid)
    return _parts(lambda: node.attribute("named", name)) | {"Fac": lambda: f"{node.attribute('factor', name)}.x"}


@translates("VolumeInfo")
def volume_info(node: Node) -> Outputs:
    def reader(name: str, part: str) -> Callable[[], str]:
        return _parts(lambda: grid_value(node, name.lower()) or "vec4(0.0)")[part]

    return {"Color": reader("Color", "Color")} | {it: reader(it, "Fac") for it in ("Density", "Flame", "Temperature")}


@translates("VertexColor")
def color_attribute(node: Node) -> Outputs:
    return _parts(lambda: node.attribute("color", node.blender.layer_name))


@translates("HairInfo")
def curves_info(node: Node) -> Outputs:
    def tangent_normal() -> str:
        along = node.let("vec3", f"object.world_from_object * {node.attribute('strand_shape')}.xyz")
        return f"normalize_or(cross({along}, cross({node.point}.incoming, {along})), vec3(0.0))"

    return {
        "Is Strand": lambda: f"{node.attribute('strand')}.x",
        "Intercept": lambda: f"{node.attribute('strand')}.y",
        "Length": lambda: f"{node.attribute('strand')}.z",
        "Random": lambda: f"{node.attribute('strand')}.w",
        "Thickness": lambda: _in_world_units(f"2.0 * {node.attribute('strand_shape')}.w"),
        "Tangent Normal": tangent_normal,
    }


@translates("PointInfo")
def point_info(node: Node) -> Outputs:
    def position() -> str:
        sphere = node.attribute("sphere")
        return f"(object.world_from_object * {sphere}.xyz + object.location) * float({sphere}.w > 0.0)"

    return {
        "Position": position,
        "Radius": lambda: _in_world_units(f"{node.attribute('sphere')}.w"),
        "Random": lambda: f"{node.attribute('point_random')}.x",
    }


def _in_world_units(length: str) -> str:
    return f"length(object.world_from_object * vec3({length} / sqrt(3.0)))"


@translates("ParticleInfo")
def particle_info(node: Node) -> Outputs:
    def reader(name: str, swizzle: str) -> Callable[[], str]:
        return lambda: f"{node.object_attribute('particle', name)}.{swizzle}"

    def age() -> str:
        return f"{current_frame(node)} - {reader('Birth Time', 'x')()}"

    outputs = {each.name: reader(each.name, "xyz" if each.type == "VECTOR" else "x") for each in node.blender.outputs}
    return outputs | {"Age": age}
