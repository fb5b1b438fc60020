"""Nodes that move, turn, take apart and put together vectors."""

from ..node import Node
from ..registry import Outputs, translates
from .formulas import filled

MAPPINGS = {
    "POINT": "turned_by_euler({v} * {scale}, {rotation}) + {location}",
    "TEXTURE": "divide_or_zero(turned_back_by_euler({v} - {location}, {rotation}), {scale})",
    "VECTOR": "turned_by_euler({v} * {scale}, {rotation})",
    "NORMAL": "normalize_or(turned_by_euler(divide_or_zero({v}, {scale}), {rotation}), vec3(0.0))",
}

AXES = {"X_AXIS": "vec3(1.0, 0.0, 0.0)", "Y_AXIS": "vec3(0.0, 1.0, 0.0)", "Z_AXIS": "vec3(0.0, 0.0, 1.0)"}

# By space and kind of vector: the way into the world, and the way out of it.
SPACES = {
    ("OBJECT", "POINT"): (
        "object.world_from_object * {} + object.location",
        "object.object_from_world * ({} - object.location)",
    ),
    ("OBJECT", "VECTOR"): ("object.world_from_object * {}", "object.object_from_world * {}"),
    ("OBJECT", "NORMAL"): ("normal_to_world({})", "normal_to_object({})"),
    ("CAMERA", "POINT"): ("camera_to_world({}) + view.origin", "world_to_camera({} - view.origin)"),
    ("CAMERA", "VECTOR"): ("camera_to_world({})", "world_to_camera({})"),
    ("CAMERA", "NORMAL"): (
        "normalize_or(camera_to_world({}), vec3(0.0))",
        "normalize_or(world_to_camera({}), vec3(0.0))",
    ),
}


@translates("SeparateXYZ")
def separate_xyz(node: Node) -> Outputs:
    return {axis: f"{node.input('Vector')}.{axis.lower()}" for axis in "XYZ"}


@translates("CombineXYZ")
def combine_xyz(node: Node) -> Outputs:
    return {"Vector": f"vec3({node.inputs('X', 'Y', 'Z')})"}


@translates("Mapping")
def mapping(node: Node) -> Outputs:
    node.include("values/arithmetic.glsl")
    node.include("values/rotation.glsl")
    formula = MAPPINGS[node.blender.vector_type]
    return {"Vector": filled(node, formula, v="Vector", location="Location", rotation="Rotation", scale="Scale")}


@translates("VectorRotate")
def vector_rotate(node: Node) -> Outputs:
    node.include("values/rotation.glsl")
    mode, inverts, centre = node.blender.rotation_type, node.blender.invert, node.input("Center")
    arm = f"{node.input('Vector')} - {centre}"
    if mode == "EULER_XYZ":
        turn = "turned_back_by_euler" if inverts else "turned_by_euler"
        return {"Vector": f"{centre} + {turn}({arm}, {node.input('Rotation')})"}
    axis = AXES.get(mode) or node.input("Axis")
    return {"Vector": f"{centre} + turned_about({arm}, {axis}, {'-' if inverts else ''}{node.input('Angle')})"}


@translates("VectorTransform", differences="In shadows and bounced light, Camera space is that of the light or probe.")
def vector_transform(node: Node) -> Outputs:
    node.include("values/surface.glsl")
    code, source, target = node.input("Vector"), node.blender.convert_from, node.blender.convert_to
    for direction, space in enumerate((source, target)):
        is_world = space == "WORLD" or (space == "OBJECT" and node.builder.domain == "world")
        if source != target and not is_world:
            code = node.let("vec3", SPACES[space, node.blender.vector_type][direction].format(code))
    return {"Vector": code}


@translates("Normal")
def normal(node: Node) -> Outputs:
    direction = node.constant_for("direction", tuple(node.blender.outputs["Normal"].default_value))
    unit = f"normalize_or({direction}, vec3(0.0))"
    return {"Normal": unit, "Dot": lambda: f"dot({unit}, normalize_or({node.input('Normal')}, vec3(0.0)))"}


@translates("RadialTiling")
def radial_tiling(node: Node) -> Outputs:
    node.include("values/radial_tiling.glsl")
    place = f"{node.input('Vector')}.xy"
    normalizes = str(node.blender.normalize).lower()
    tile = node.let("RadialTile", f"radial_tile({place}, {node.inputs('Sides', 'Roundness')}, {normalizes})")
    return {
        "Segment Coordinates": f"vec3({tile}.coordinates, 0.0)",
        "Segment ID": f"{tile}.index",
        "Segment Width": f"{tile}.width",
        "Segment Rotation": f"{tile}.rotation",
    }
