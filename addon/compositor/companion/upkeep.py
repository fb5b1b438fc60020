"""Gives each view layer that has a Passes node a companion, and takes it away with the last such node."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import bpy

from ....nodes.wiring import trees_of
from ...ui.layout import ENGINE
from . import group, layers, mirror

NODE_TYPE = "CompositorNodePenumbraPasses"
_COMPANION_KEY = "penumbra_companion"
_TRIGGER_LABEL = "Renders the Passes"
_TRIGGER_LIFT = 36  # above its Passes node


def is_companion(scene: Any) -> bool:
    return scene is not None and _COMPANION_KEY in scene


def companions() -> list[Any]:
    return [scene for scene in bpy.data.scenes if is_companion(scene) and scene.is_editable]


def companion_of(scene: Any, layer: str = "") -> Any:
    layer = layer or layers.first_rendered(scene).name
    own = (each for each in companions() if each.background_set == scene)
    companion = next((each for each in own if layers.name_for_companion(each) == layer), None)
    if companion is None:
        companion = bpy.data.scenes.new(".Penumbra Passes")  # Blender's lists leave out names that start with a dot
        companion[_COMPANION_KEY] = True
        companion.background_set = scene
    if companion.get(layers.LAYER_KEY) != layer:
        companion[layers.LAYER_KEY] = layer
    mirror.assign(companion, "render.engine", ENGINE)
    layers.link_collections(scene, mirror.layer_of(companion), companion)
    return companion


def _users(tree: Any) -> list[Any]:
    scenes: Any = bpy.data.scenes
    return [each for each in scenes if any(root.contains_tree(tree) for root in trees_of(each))]


def subject_of(tree: Any, preferred: Any = None) -> Any:
    """The scene whose passes a node in `tree` gives. Scenes that share a tree also share its Render Layers node."""
    users = sorted(_users(tree), key=lambda scene: scene != preferred)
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


def _is_trigger(node: Any) -> bool:
    return bool(node.type == "R_LAYERS" and (is_companion(node.scene) or node.label == _TRIGGER_LABEL))


def _keep_triggers(tree: Any, companion_by_node: dict[Any, Any]) -> None:
    """Blender 5.2 renders another scene only for a Render Layers node in the outermost tree."""
    spare = [node for node in tree.nodes if _is_trigger(node)]
    for companion in dict.fromkeys(companion_by_node.values()):
        nodes = [node for node, its in companion_by_node.items() if its == companion]
        if trigger := next((each for each in spare if each.scene == companion), None):
            spare.remove(trigger)
        else:
            trigger = tree.nodes.new("CompositorNodeRLayers")
            trigger.label, trigger.hide, trigger.select, trigger.width = _TRIGGER_LABEL, True, False, nodes[0].width
            trigger.scene = companion
        mirror.assign(trigger, "mute", not any(map(_linked_outputs, nodes)))
        if nodes[0].id_data == tree:
            place = nodes[0].location_absolute.copy()
            place.y += _TRIGGER_LIFT
            mirror.assign(trigger, "location_absolute", place)
    for node in spare:
        tree.nodes.remove(node)


def _give_group(node: Any, inner: Any) -> None:
    """Blender carries links over by the sockets' identifiers, which differ between groups of two releases."""
    if node.node_tree == inner:
        return
    links = node.id_data.links
    own = [link for link in links if link.from_node == node]
    ends = [(link.from_socket.name, link.to_socket, link.is_muted) for link in own]
    for link in own:
        links.remove(link)
    node.node_tree = inner
    for name, target, is_muted in ends:
        links.new(node.outputs[name], target).is_muted = is_muted


def _companions_for(tree: Any, preferred: Any) -> dict[Any, Any]:
    found = {}
    for node in _passes_nodes(tree, set()):
        scene = subject_of(tree, preferred)
        if node.id_data.is_editable:
            layers.follow_renaming(node, scene)
        found[node] = companion_of(scene, layers.name_for_node(node, scene))
    return found


def _remove(companion: Any) -> None:
    inner = companion.get(group.GROUP_KEY)
    companion.background_set = None  # or the scene would go on counting it as a user
    bpy.data.scenes.remove(companion)
    # A tree that no scene uses just now keeps its node's outputs. `users` would count a custom node twice.
    if inner and not bpy.data.user_map(subset=[inner])[inner]:
        bpy.data.node_groups.remove(inner)


def refresh(preferred: Any) -> None:
    """A node in a group that several scenes use can serve only one at a time: `preferred`, if that is among them."""
    scenes = sorted(bpy.data.scenes, key=lambda scene: scene == preferred)
    trees = [tree for scene in scenes for tree in trees_of(scene) if tree.is_editable]
    by_tree = {tree: _companions_for(tree, preferred) for tree in trees}
    wanted: defaultdict[Any, set[str]] = defaultdict(set)
    for companion_by_node in by_tree.values():
        for node, companion in companion_by_node.items():
            wanted[companion] |= _linked_outputs(node)
    for companion, names in wanted.items():
        mirror.follow(companion.background_set, companion)
        for name, output in group.BY_SOCKET.items():
            if output.switch:
                mirror.assign(companion.view_layers[0], output.switch, name in names)
        group.fill(companion, [name for name in group.BY_SOCKET if name in names])
    for node, companion in {node: its for tree in trees for node, its in by_tree[tree].items()}.items():
        if node.id_data.is_editable:
            _give_group(node, group.group_of(companion))
    for tree, companion_by_node in by_tree.items():
        _keep_triggers(tree, companion_by_node)
    for companion in set(companions()) - wanted.keys():
        _remove(companion)
    for scene in bpy.data.scenes:
        layers.synchronise(scene)
