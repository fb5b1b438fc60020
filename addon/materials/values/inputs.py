"""Inputs that tell about the surface, the object, the ray and the scene."""

from ...scene.materials import Feature
from ..node import Node
from ..registry import Outputs, translates
from .normals import radial_tangent

INFINITELY_FAR = 1e9  # a ray to the world or to a sun is longer than this


@translates("Value", "RGB")
def own_value(node: Node) -> Outputs:
    """Inlining also makes these, for constants that reach a socket with no value of its own."""
    output = node.blender.outputs[0]
    value = output.default_value
    return {output.identifier: node.constant_for("value", value if output.type == "VALUE" else value[:3])}


@translates("FunctionNodeInputVector")
def own_vector(node: Node) -> Outputs:
    return {"Vector": node.constant_for("value", (*node.blender.vector, 0.0)[:3])}


def current_frame(node: Node) -> str:
    node.builder.follows_frame = True
    return node.constant_for("frame", float(node.builder.environment.scene.frame_current_final))


@translates("GeometryNodeInputSceneTime")
def scene_time(node: Node) -> Outputs:
    output = node.builder.environment.scene.render
    frame = current_frame(node)
    return {"Frame": frame, "Seconds": f"{frame} * {node.constant_for('period', output.fps_base / output.fps)}"}


@translates("NewGeometry", differences="Parametric follows our triangles on hair and points.")
def geometry(node: Node) -> Outputs:
    point = node.point

    def parametric() -> str:
        if node.builder.domain != "material":
            return f"vec3({point}.parametric, 0.0)"
        node.need(Feature.BARYCENTRICS)
        return f"vec3(1.0 - {point}.parametric.x - {point}.parametric.y, {point}.parametric.x, 0.0)"

    return {
        "Position": f"{point}.position",
        "Normal": f"{point}.normal",
        "Tangent": lambda: radial_tangent(node, "Z"),
        "True Normal": f"{point}.true_normal",
        "Incoming": f"{point}.incoming",
        "Parametric": parametric,
        "Backfacing": f"float({point}.is_backfacing)",
        "Pointiness": lambda: f"{node.attribute('pointiness')}.x",
        "Random Per Island": lambda: f"{node.attribute('island_random')}.x",
    }


@translates("ObjectInfo")
def object_info(_node: Node) -> Outputs:
    return {
        "Location": "object.location",
        "Color": "object.color.rgb",
        "Alpha": "object.color.a",
        "Object Index": "object.pass_index",
        "Material Index": "float(material.pass_index)",
        "Random": "object.random",
    }


@translates("CameraData", differences="In shadows and bounced light, the camera is the light or probe.")
def camera_data(node: Node) -> Outputs:
    node.include("values/surface.glsl")
    seen = node.let("vec3", f"world_to_camera({node.point}.position - view.origin)")
    return {
        "View Vector": f"normalize_or({seen}, vec3(0.0))",
        "View Z Depth": f"{seen}.z",
        "View Distance": f"length({seen})",
    }


def _cosine_to_eye(node: Node) -> str:
    node.include("values/surface.glsl")
    return f"dot({node.point}.incoming, {node.input('Normal', unlinked=f'{node.point}.normal')})"


def _reflectance(node: Node, ior: str) -> str:
    return f"fresnel_factor({_cosine_to_eye(node)}, {node.point}.is_backfacing ? 1.0 / {ior} : {ior})"


@translates("Fresnel")
def fresnel(node: Node) -> Outputs:
    return {"Fac": _reflectance(node, f"max({node.input('IOR')}, 1e-5)")}


@translates("LayerWeight")
def layer_weight(node: Node) -> Outputs:
    blend = node.input("Blend")
    return {
        "Fresnel": _reflectance(node, f"(1.0 / max(1.0 - {blend}, 1e-5))"),
        "Facing": f"facing_factor({_cosine_to_eye(node)}, {blend})",
    }


def _ray_length(node: Node) -> str:
    node.include("values/surface.glsl")
    return node.let("float", f"ray_length_of({node.point})")


@translates(
    "LightPath",
    differences="Rays are camera, shadow, diffuse or glossy, and at most one bounce deep. "
    "What is seen through glass or in screen-space reflections counts as seen by the camera.",
)
def light_path(node: Node) -> Outputs:
    zeros = dict.fromkeys((output.identifier for output in node.blender.outputs), "0.0")
    outputs: Outputs = {**zeros, "Ray Length": lambda: _ray_length(node), "Ray Depth": "1.0"}
    if node.builder.domain == "light":
        return outputs
    is_a = {kind: f"float(view.ray_type == RAY_{kind.upper()})" for kind in ("Camera", "Shadow", "Diffuse", "Glossy")}
    return {
        **outputs,
        **{f"Is {kind} Ray": code for kind, code in is_a.items()},
        "Is Reflection Ray": f"{is_a['Diffuse']} + {is_a['Glossy']}",
        "Ray Depth": f"1.0 - {is_a['Camera']}",
        "Diffuse Depth": is_a["Diffuse"],
        "Glossy Depth": is_a["Glossy"],
    }


@translates(
    "LightFalloff", differences="On a mesh it measures the distance to the camera, not to what the mesh lights."
)
def light_falloff(node: Node) -> Outputs:
    length = _ray_length(node)
    is_far = f"{length} > {INFINITELY_FAR:.1f}"
    smoothing = f"square({length}) / max(square({length}) + max({node.input('Smooth')}, 0.0), 1e-30)"
    falloffs = {"Quadratic": "1.0", "Linear": length, "Constant": f"square({length})"}
    return {
        name: f"{node.input('Strength')} * ({is_far} ? 1.0 : {growth} * {smoothing})"
        for name, growth in falloffs.items()
    }


@translates("Wireframe")
def wireframe(node: Node) -> Outputs:
    if node.builder.domain != "material":
        return {"Fac": "0.0"}
    node.include("values/wireframe.glsl")
    node.need(Feature.BARYCENTRICS)
    return {"Fac": f"wireframe({node.point}, {node.input('Size')}, {str(node.blender.use_pixel_size).lower()})"}
