"""Files made for EEVEE, whose world shines through walls unless a probe volume is baked."""

from typing import Any

import numpy as np
from mathutils import Vector

RAYS_ACROSS = 12
MAX_CROSSINGS = 4  # of surfaces that hide nothing, such as the box around a fog


def _hides(obj: Any) -> bool:
    def is_volume(material: Any) -> bool:
        output = material and material.node_tree and material.node_tree.get_output_node("EEVEE")
        return bool(output and not output.inputs["Surface"].is_linked)

    slots = obj.material_slots
    return not (obj.hide_render or (slots and all(is_volume(slot.material) for slot in slots)))


def _first_hit(depsgraph: Any, origin: Any, direction: Any) -> tuple[Any, Any] | None:
    """A point just before the surface, and the normal on that side."""
    for _ in range(MAX_CROSSINGS):
        is_hit, point, normal, _, obj, _ = depsgraph.scene.ray_cast(depsgraph, origin, direction)
        if not is_hit:
            break
        step = direction * (1e-4 * (point.length + (point - origin).length))
        if _hides(obj):
            return point - step, normal if normal.dot(direction) < 0 else -normal
        origin = point + step
    return None


def open_sky(depsgraph: Any) -> float:
    """The share of the world's light that reaches the surfaces which the camera sees, roughly."""
    scene, random = depsgraph.scene, np.random.default_rng(0)
    if not scene.camera or scene.camera.type != "CAMERA":
        return 1.0
    placement, lens = scene.camera.matrix_world.normalized(), scene.camera.data
    top_right, bottom_right, bottom_left, top_left = lens.view_frame(scene=scene)
    is_open = []
    for x, y in (np.mgrid[:RAYS_ACROSS, :RAYS_ACROSS].reshape(2, -1).T + 0.5) / RAYS_ACROSS:
        point = bottom_left.lerp(bottom_right, x).lerp(top_left.lerp(top_right, x), y)
        eye = Vector((point.x, point.y, 0) if lens.type == "ORTHO" else (0, 0, 0))
        if hit := _first_hit(depsgraph, placement @ eye, (placement.to_3x3() @ (point - eye)).normalized()):
            bounce = (hit[1] + Vector(random.normal(size=3).tolist()).normalized()).normalized()
            is_open.append(_first_hit(depsgraph, hit[0], bounce) is None)
    return float(np.mean(is_open)) if is_open else 1.0


def has_light(world: Any) -> bool:
    if world is None or world.node_tree is None:
        return bool(world and any(world.color))

    def shines(node: Any) -> bool:
        color, strength = node.inputs["Color"], node.inputs["Strength"]
        return (color.is_linked or any(color.default_value[:3])) and (strength.is_linked or strength.default_value > 0)

    return any(each.type == "GROUP" or (each.type == "BACKGROUND" and shines(each)) for each in world.node_tree.nodes)


def relies_on_open_world(depsgraph: Any) -> bool:
    """Whether EEVEE would light this scene by a world of which less than a quarter really gets in."""
    scene = depsgraph.scene
    has_probes = any(each.type == "LIGHT_PROBE" and each.data.type == "VOLUME" for each in scene.objects)
    return has_light(scene.world) and not has_probes and open_sky(depsgraph) < 0.25
