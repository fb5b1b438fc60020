"""The groups in the open file: finding them, building them, and telling whether they are old or edited."""

import hashlib
from typing import Any

import bpy

from .builder import Definition
from .builder.emit import emit

# Raise this whenever a group's formula or sockets change. Files keep their groups until the artist upgrades them.
VERSION = 3

NAME_KEY, VERSION_KEY, FINGERPRINT_KEY = "penumbra_node", "penumbra_version", "penumbra_fingerprint"
_COSMETIC = {each.identifier for each in bpy.types.Node.bl_rna.properties} - {"mute", "bl_idname"} | {"layer", "view"}


def block_name(definition: Definition, is_hidden: bool = False) -> str:
    return f"{'.' * (is_hidden or not definition.is_public)}Penumbra {definition.name}"


def _copies(definition: Definition) -> list[Any]:
    """The one with the exact name first, and local ones before linked ones."""
    key = definition.name if definition.is_public else f".{definition.name}"
    found = [tree for tree in bpy.data.node_groups if tree.get(NAME_KEY) == key]
    return sorted(found, key=lambda tree: (tree.name != block_name(definition), tree.library is not None))


def public_group(definition: Definition) -> Any:
    """The file's own group, whatever its age and edits; failing that, a new one."""
    visible = (tree for tree in _copies(definition) if not tree.name.startswith("."))
    return next(visible, None) or Builder().pristine(definition)


def is_outdated(tree: Any) -> bool:
    return bool(tree.get(VERSION_KEY, VERSION) < VERSION)


def is_edited(tree: Any, known: dict[Any, str] | None = None) -> bool:
    """Whether the group or one inside it computes something else than when it was built. Moving nodes is no edit."""
    return bool(tree.get(FINGERPRINT_KEY) != _fingerprint(tree, {} if known is None else known))


def _plain(value: Any, known: dict[Any, str]) -> Any:
    if isinstance(value, bpy.types.NodeTree):
        return _fingerprint(value, known)
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, bpy.types.bpy_struct | bpy.types.bpy_prop_collection):
        return getattr(value, "view_transform", None)
    return [_plain(each, known) for each in value]


def _fingerprint(tree: Any, known: dict[Any, str]) -> str:
    if tree not in known:
        facts: list[Any] = [
            (each.name, _plain(getattr(each, "default_value", None), known)) for each in tree.interface.items_tree
        ]
        linked = {link.to_socket for link in tree.links}
        for node in tree.nodes:
            names = [each.identifier for each in node.bl_rna.properties if each.identifier not in _COSMETIC]
            values = [getattr(each, "default_value", None) for each in node.inputs if each not in linked]
            facts.append((node.name, _plain([*(getattr(node, name) for name in names), *values], known)))
        facts += [
            (*((end.node.name, end.identifier) for end in (link.from_socket, link.to_socket)), link.is_muted)
            for link in tree.links
        ]
        known[tree] = hashlib.sha256("".join(sorted(map(repr, facts))).encode()).hexdigest()[:16]
    return known[tree]


class Builder:
    """Builds groups. The groups inside them are shared with the file's only if those are current and unedited."""

    def __init__(self) -> None:
        self._inner: dict[Definition, Any] = {}
        self._fingerprints: dict[Any, str] = {}

    def build(self, definition: Definition, is_hidden: bool = False) -> Any:
        tree: Any = bpy.data.node_groups.new(block_name(definition, is_hidden), "CompositorNodeTree")
        tree.description = definition.description
        tree.color_tag = "FILTER" if definition.is_public else "CONVERTER"
        tree.default_group_node_width = 200
        emit(definition.ports(), tree, self._inner_group)
        tree[NAME_KEY] = definition.name if definition.is_public else f".{definition.name}"
        tree[VERSION_KEY] = VERSION
        tree[FINGERPRINT_KEY] = _fingerprint(tree, self._fingerprints)
        return tree

    def pristine(self, definition: Definition, is_hidden: bool = False) -> Any:
        """A group as this version builds it. One that only serves other groups stays out of Blender's Group menu."""
        for tree in _copies(definition):
            is_shown = not tree.name.startswith(".")
            is_usable = is_hidden or is_shown or tree.is_editable
            if is_usable and tree.get(VERSION_KEY) == VERSION and not is_edited(tree, self._fingerprints):
                if not (is_hidden or is_shown):
                    tree.name = block_name(definition)
                return tree
        return self.build(definition, is_hidden)

    def _inner_group(self, definition: Definition) -> Any:
        if definition not in self._inner:
            self._inner[definition] = self.pristine(definition, is_hidden=True)
        return self._inner[definition]
