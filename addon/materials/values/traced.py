"""Nodes that look at the surfaces around them: Ambient Occlusion, Bevel and Raycast."""

from ...scene.materials import Feature
from ..node import Node
from ..registry import Outputs, translates

MOST_RAYS, MOST_BEVEL_SAMPLES = 32, 16  # of one node, in one sample of the image
PROBES_PER_SAMPLE = 4  # of the Bevel node. Cycles takes one, but its images have many more samples
CROSSINGS_PER_PROBE = 2  # roughly
_MANUAL = "materials.md#round-edges-and-find-crevices"


def _rays(node: Node, count: int, fallback: Feature) -> None:
    node.include("traced.glsl")
    node.need(Feature.TRACES_RAYS | fallback)
    node.builder.node_rays += count


def _normal(node: Node, key: str = "Normal") -> str:
    return node.input(key, f"{node.point}.normal")


@translates("AmbientOcclusion", differences=f"At most {MOST_RAYS} Samples. [A draft]({_MANUAL}) sees only the screen")
def ambient_occlusion(node: Node) -> Outputs:
    count, is_inside = min(node.blender.samples, MOST_RAYS), node.blender.inside
    _rays(node, count, Feature.NEEDS_BVH if is_inside else Feature.READS_DEPTH)
    modes = f"{str(is_inside).lower()}, {node.constant(node.blender.only_local)} > 0.0, int({node.constant(count)})"
    visibility = node.let("float", f"occlusion_node({node.point}, {_normal(node)}, {node.input('Distance')}, {modes})")
    return {"AO": visibility, "Color": lambda: f"{node.input('Color')} * {visibility}"}


@translates("Bevel", differences=f"At most {MOST_BEVEL_SAMPLES} Samples. In [a draft]({_MANUAL}) edges stay sharp")
def bevel(node: Node) -> Outputs:
    count = PROBES_PER_SAMPLE * min(node.blender.samples, MOST_BEVEL_SAMPLES)
    _rays(node, count * CROSSINGS_PER_PROBE, Feature.NEEDS_BVH)
    return {"Normal": f"bevel_node({node.point}, {_normal(node)}, {node.input('Radius')}, int({node.constant(count)}))"}


@translates("Raycast", differences=f"Sampled attributes read as zero. [A draft]({_MANUAL}) sees only the screen")
def raycast(node: Node) -> Outputs:
    _rays(node, 1, Feature.READS_DEPTH)
    ray = f"{node.input('Position', f'{node.point}.position')}, {_normal(node, 'Direction')}, {node.input('Length')}"
    hit = node.let("NodeHit", f"raycast_node({node.point}, {ray}, {node.constant(node.blender.only_local)} > 0.0)")
    outputs = {
        "Is Hit": f"float({hit}.instance >= 0)",
        "Self Hit": f"float({hit}.instance == object.index)",
        "Hit Distance": f"{hit}.distance",
        "Hit Position": f"{hit}.position",
        "Hit Normal": f"{hit}.normal",
    }
    for socket in node.blender.outputs:
        if socket.identifier not in outputs and node.builder.is_used(socket):
            node.warn(f'attributes cannot be sampled at a hit; "{socket.name}" reads as zero')
            outputs[socket.identifier] = "vec3(0.0)" if socket.type in ("VECTOR", "RGBA") else "0.0"
    return outputs
