"""Gives each scene that has a Passes node a companion, and takes it away with the last such node."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import bpy

from ....nodes.wiring import trees_of
from ...ui.layout import ENGINE
from . import group, mirror

NODE_TYPE = "CompositorNodePenumbraPasses"
_COMPANION_KEY = "penumbra_companion"
_TRIGGER_LIFT = 36  # above its Passes node


def _is_companion(scene: Any) -> bool:
    return scene is not None and _COMPANION_KEY in scene


def companions() -> list[Any]:
    return [scene for scene in bpy.data.scenes if _is_companion(scene) and scene.is_editable]


def companion_of(scene: Any) -> Any:
    companion = next((each for each in companions() if each.background_set == scene), None)
    if companion is None:
        companion = bpy.data.scenes.new(".Penumbra Passes")  # Blender's lists leave out names that start with a dot
        companion[_COMPANION_KEY] = True
        companion.background_set = scene
    mirror.assign(companion, "render.engine", ENGINE)
    return companion


def _users(tree: Any) -> list[Any]:
    scenes: Any = bpy.data.scenes
    return [each for each in scenes if any(root.contains_tree(tree) for root in trees_of(each))]


def subject_of(tree: Any) -> Any:
    """The scene whose passes a node in `tree` gives. Scenes that share a tree also share its Render Layers node."""
    users = _users(tree)
    named = (node.scene for node in tree.nodes if node.type == "R_LAYERS")
    return next((scene for scene in named if scene in users), users[0] if users else None)


def _passes_nodes(tree: Any, seen: set[Any]) -> Iterator[Any]:
    seen.add(tree)
    for node in tree.nodes:
        if node.bl_idname == NODE_TYPE:
            yield node
        elif node.type == "GROUP" and node.node_tree and node.node_tree not in seen:
            yield from _passes_nodes(node.node_tree, seen)


def _linked_outputs(node: Any) -> set[str]:
    return set() if node.mute else {each.name for each in node.outputs if each.is_linked}


def _keep_trigger(tree: Any, companion: Any, beside: Any, is_needed: bool) -> None:
    """Blender 5.2 renders another scene only for a Render Layers node in the outermost tree."""
    trigger = next((each for each in tree.nodes if each.type == "R_LAYERS" and _is_companion(each.scene)), None)
    if trigger is None:
        trigger = tree.nodes.new("CompositorNodeRLayers")
        trigger.label, trigger.hide, trigger.select, trigger.width = "Renders the Passes", True, False, beside.width
    mirror.assign(trigger, "scene", companion)
    mirror.assign(trigger, "mute", not is_needed)
    if beside.id_data == tree:
        place = beside.location_absolute.copy()
        place.y += _TRIGGER_LIFT
        mirror.assign(trigger, "location_absolute", place)


def _remove_triggers(tree: Any) -> None:
    for node in [each for each in tree.nodes if each.type == "R_LAYERS" and _is_companion(each.scene)]:
        tree.nodes.remove(node)


def refresh() -> None:
    scenes: Any = bpy.data.scenes
    trees = {tree for scene in scenes for tree in trees_of(scene)}
    wanted: defaultdict[Any, set[str]] = defaultdict(set)
    kept: list[tuple[Any, Any, list[Any]]] = []
    for tree in (each for each in trees if each.is_editable):
        if nodes := list(_passes_nodes(tree, set())):
            companion = companion_of(subject_of(tree))
            wanted[companion].update(*map(_linked_outputs, nodes))
            kept.append((tree, companion, nodes))
        else:
            _remove_triggers(tree)
    for companion, names in wanted.items():
        mirror.follow(companion.background_set, companion)
        for name, output in group.BY_SOCKET.items():
            if output.switch:
                mirror.assign(companion.view_layers[0], output.switch, name in names)
        group.fill(companion, [name for name in group.BY_SOCKET if name in names])
    for tree, companion, nodes in kept:
        for node in (each for each in nodes if each.id_data.is_editable):
            mirror.assign(node, "node_tree", group.group_of(companion))
        _keep_trigger(tree, companion, nodes[0], bool(wanted[companion]))
    for companion in set(companions()) - wanted.keys():
        inner = companion.get(group.GROUP_KEY)
        scenes.remove(companion)
        # A tree that no scene uses just now keeps its node's outputs. `users` would count a custom node twice.
        if inner and not bpy.data.user_map(subset=[inner])[inner]:
            bpy.data.node_groups.remove(inner)
