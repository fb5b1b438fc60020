"""Subsurface scattering, for its own node and for the Principled BSDF."""

from ...scene.materials import Feature
from ..node import Node
from ..registry import translates
from . import common

_METHODS = ("BURLEY", "RANDOM_WALK", "RANDOM_WALK_SKIN", "RANDOM_WALK_LEGACY")  # as in subsurface/profile.glsl


def interior(node: Node, color: str, prefix: str, method: str) -> str:
    """An Interior. `prefix` starts the names of the node's subsurface inputs."""
    radius = f"{node.input(f'{prefix}Radius')} * {node.input(f'{prefix}Scale')}"
    anisotropy = node.input(f"{prefix}Anisotropy") if method == "RANDOM_WALK" else node.constant(0.0)
    number = node.constant(_METHODS.index(method))
    return f"interior_of({node.input(color)}, {radius}, {anisotropy}, {node.input('Roughness')}, {number})"


@translates(
    "SubsurfaceScattering",
    differences="IOR is ignored, and Anisotropy only changes how far light goes. "
    "Draft has Burley's profile for every method",
)
def subsurface(node: Node, weight: str) -> None:
    node.need(Feature.SUBSURFACE)
    inside = interior(node, "Color", "", node.blender.falloff)
    node.builder.emit(f"add_subsurface(surface, {weight} * {node.input('Color')}, {inside}, {common.normal(node)});")
