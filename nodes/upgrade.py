"""Replaces a file's older or edited groups with this version's, when the artist asks."""

import contextlib
from typing import Any

import bpy

from . import catalogue, store, wiring

# For inputs that an older group lacks: the value with which the new one does what the old one did.
AS_BEFORE = {"Match Picture": False}


def outdated_groups() -> list[Any]:
    groups: Any = bpy.data.node_groups
    return [
        each
        for each in groups
        if each.get(store.NAME_KEY) in catalogue.DEFINITIONS
        and store.is_outdated(each)
        and not each.name.startswith(".")
    ]


def replace(old: Any) -> Any:
    """Give the nodes that use `old` a fresh group. An edited one stays in the file, under another name."""
    definition, is_edited = catalogue.find(old[store.NAME_KEY]), store.is_edited(old)
    if old.is_editable:
        old.name = f"{old.name} ({'edited' if is_edited else 'old'})"
        del old[store.NAME_KEY]
    new = store.Builder().pristine(definition)
    trees: Any = bpy.data.node_groups
    for tree in trees:
        if (
            tree.is_editable and store.VERSION_KEY not in tree
        ):  # the library's own groups keep what they were built with
            for node in [each for each in tree.nodes if getattr(each, "node_tree", None) == old]:
                _switch(node, new)
    if is_edited and old.is_editable:
        old.use_fake_user = True
    elif old.users == 0:
        trees.remove(old)
    return new


def _animation_curves(tree: Any) -> list[Any]:
    animation = tree.animation_data
    if animation is None:
        return []
    layers = animation.action.layers if animation.action else ()
    bags = [strip.channelbag(animation.action_slot) for layer in layers for strip in layer.strips]
    return [*animation.drivers, *(curve for bag in bags if bag for curve in bag.fcurves)]


def _copied(value: Any) -> Any:
    """An array is only a view of its socket, which is about to go."""
    return tuple(value) if hasattr(value, "__len__") and not isinstance(value, str) else value


def _switch(node: Any, group: Any) -> None:
    """Values, links and animation follow the sockets' names; Blender itself would go by their order."""
    tree = node.id_data
    values = AS_BEFORE | {
        each.name: _copied(each.default_value) for each in node.inputs if hasattr(each, "default_value")
    }
    feeds = [(link.from_socket, each.name) for each in node.inputs for link in each.links]
    targets = [(each.name, link.to_socket) for each in node.outputs for link in each.links]
    paths = {f"{each.path_from_id()}.default_value": each.name for each in node.inputs}
    curves = [(curve, paths[curve.data_path]) for curve in _animation_curves(tree) if curve.data_path in paths]
    for curve, name in curves:
        curve.data_path = f'["{name}"]'  # out of the way: Blender deletes the curves of sockets that go
    node.node_tree = None
    for link in [link for each in (*node.inputs, *node.outputs) for link in each.links]:
        tree.links.remove(link)
    node.node_tree = group
    inputs, outputs = ({each.name: each for each in side} for side in (node.inputs, node.outputs))
    for name in values.keys() & inputs.keys():
        with contextlib.suppress(TypeError, ValueError):  # an edit may have changed the socket's type
            inputs[name].default_value = values[name]
    for start, end in [(feed, inputs.get(name)) for feed, name in feeds] + [
        (outputs.get(name), to) for name, to in targets
    ]:
        if start and end:
            tree.links.new(start, end)
    if any(name == "Image" for _, name in feeds):
        wiring.link_passes(node, bpy.context.scene, except_for=paths.values())  # passes that only the new group takes
    for curve, name in curves:
        if name in inputs:
            curve.data_path = f"{inputs[name].path_from_id()}.default_value"
        else:
            curve.mute = True
