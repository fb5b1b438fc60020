"""Reads Blender properties into the settings' dataclasses."""

from typing import Any

import bpy

from ..settings import ObjectSettings
from ..settings.declaration import FORMAT_VERSION, Section, declarations
from .style import read_response

PLAIN_OBJECT = ObjectSettings()


def read_settings[Group](group: type[Group], properties: Any) -> Group:
    values: dict[str, Any] = {}
    for name, declared in declarations(group).items():
        value = getattr(properties, name)
        if isinstance(declared, Section):
            value = read_settings(declared.group, value)
        elif declared.kind == "color":
            value = tuple(value)
        elif declared.kind == "response":
            value = read_response(value)
        elif declared.kind == "path" and value:
            value = bpy.path.native_pathsep(value)  # Blender converts only its own paths in a file from Windows
            value = bpy.path.abspath(value, library=properties.id_data.original.library)
        values[name] = value
    return group(**values)


def format_warnings(block: Any) -> tuple[str, ...]:
    if block.penumbra.format_version <= FORMAT_VERSION:
        return ()
    kind = block.id_type.title()
    return (f'{kind} "{block.name_full}" was saved by a later Penumbra, and may look different: update the extension',)


def read_object_settings(obj: Any, instancer: Any) -> ObjectSettings:
    """The object's; if none of them was ever set, its instancer's."""
    for owner in (obj, instancer):
        if owner and owner.is_property_set("penumbra") and owner.penumbra.lines.keys():
            return read_settings(ObjectSettings, owner.penumbra)
    return PLAIN_OBJECT
