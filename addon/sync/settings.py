"""Reads Blender properties into the settings' dataclasses."""

from typing import Any

import bpy

from ..settings.declaration import Section, declarations


def read_settings[Group](group: type[Group], properties: Any) -> Group:
    values: dict[str, Any] = {}
    for name, declared in declarations(group).items():
        value = getattr(properties, name)
        if isinstance(declared, Section):
            value = read_settings(declared.group, value)
        elif declared.kind == "color":
            value = tuple(value)
        elif declared.kind == "path" and value:
            value = bpy.path.abspath(value, library=properties.id_data.original.library)
        values[name] = value
    return group(**values)
