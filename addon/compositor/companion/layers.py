"""Which view layer a Passes node means, and how its companion comes to show that layer's objects.

Blender takes a background set's objects from its first rendered view layer, without holdouts. For any other layer the
companion also links the scene's collections, with that layer's switches, and the engine leaves the set's objects out.
"""

from collections.abc import Callable
from typing import Any

from ...errors import PenumbraError

LAYER_KEY = "penumbra_view_layer"
_KNOWN_KEY = "penumbra_known_layers"
_SWITCHES = ("exclude", "holdout", "indirect_only")


def first_rendered(scene: Any) -> Any:
    return next((each for each in scene.view_layers if each.use), scene.view_layers[0])


def name_for_node(node: Any, scene: Any) -> str:
    return str(node.layer or first_rendered(scene).name)


def name_for_companion(companion: Any) -> str:
    return str(companion.get(LAYER_KEY) or first_rendered(companion.background_set).name)


def follow_renaming(node: Any, scene: Any) -> None:
    """Blender tells nobody of a new name, so the node keeps the list of names that it last saw."""
    names, known = scene.view_layers.keys(), node.get(_KNOWN_KEY, "").split("\n")
    is_gone = node.layer not in names and node.layer in known
    if node.layer and is_gone and len(names) == len(known):
        successor = names[known.index(node.layer)]
        if successor not in known:
            node.layer = successor
    remember_names(node, scene)


def remember_names(node: Any, scene: Any) -> None:
    if node.get(_KNOWN_KEY) != (names := "\n".join(scene.view_layers.keys())):
        node[_KNOWN_KEY] = names


def link_collections(scene: Any, layer: Any, companion: Any) -> None:
    """Only where the set will not do: exporters and scripts see linked objects in two scenes."""
    synchronise(scene)
    is_set_enough = layer == first_rendered(scene) and not _has_masks(layer.layer_collection)
    wanted, children = [] if is_set_enough else list(scene.collection.children), companion.collection.children
    if list(children) != wanted:
        for each in list(children):
            children.unlink(each)
        for each in wanted:
            children.link(each)
    synchronise(companion)
    _copy_switches(layer.layer_collection, companion.view_layers[0].layer_collection)


def synchronise(scene: Any) -> None:
    """Blender rebuilds a changed view layer only when this is read, and a render that finds one out of date crashes."""
    for layer in scene.view_layers:
        _ = layer.active_layer_collection


def _has_masks(collection: Any) -> bool:
    return any(each.holdout or each.indirect_only or _has_masks(each) for each in collection.children)


def _copy_switches(source: Any, target: Any) -> None:
    """From the top down, since excluding a collection excludes those within it."""
    for theirs, ours in zip(source.children, target.children, strict=False):
        for name in _SWITCHES:
            if getattr(ours, name) != getattr(theirs, name):
                setattr(ours, name, getattr(theirs, name))
        _copy_switches(theirs, ours)


def object_filter(rendered: Any) -> Callable[[Any], bool]:
    """Whether the engine is to show an evaluated object of `rendered`, which may be any scene."""
    scene = rendered.background_set
    if LAYER_KEY not in rendered or scene is None:
        return lambda _: True
    if (name := rendered[LAYER_KEY]) not in scene.view_layers:
        raise PenumbraError(f'A Penumbra Passes node needs a view layer "{name}", but "{scene.name}" has none')
    if not rendered.collection.children:
        return lambda _: True
    linked = {obj.session_uid for obj in scene.objects} - {obj.session_uid for obj in scene.collection.objects}
    return lambda obj: not (obj.is_from_set and obj.original.session_uid in linked)
