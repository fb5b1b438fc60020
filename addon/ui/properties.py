"""Blender properties, made from the settings' declarations."""

from typing import Any

import bpy

from ..settings import MaterialSettings, ObjectSettings, Settings
from ..settings.declaration import Section, Setting, declarations
from ..settings.overlay import OverlaySettings
from ..view_layer import ViewLayerSettings

OWNERS: dict[Any, type] = {
    bpy.types.Scene: Settings,
    bpy.types.Material: MaterialSettings,
    bpy.types.Object: ObjectSettings,
    bpy.types.ViewLayer: ViewLayerSettings,
    bpy.types.View3DShading: OverlaySettings,  # a viewport itself takes no properties
}

_registered: list[type] = []


def _changed(group: Any, _context: Any) -> None:
    group.id_data.update_tag()
    if type(group).__name__ == "PenumbraViewLayer":
        for view_layer in group.id_data.view_layers:
            view_layer.update_render_passes()


def _property(setting: Setting) -> Any:
    props: Any = bpy.props
    common = {"name": setting.label, "description": setting.tooltip, "default": setting.default, "update": _changed}
    limits = dict(
        zip(("min", "max", "soft_min", "soft_max"), setting.range + (setting.soft_range or setting.range), strict=True)
    )
    match setting.kind:
        case "toggle":
            return props.BoolProperty(**common)
        case "integer":
            return props.IntProperty(**common, **limits, subtype=setting.unit)
        case "number":
            return props.FloatProperty(**common, **limits, subtype=setting.unit, precision=3)
        case "color":
            return props.FloatVectorProperty(**common, **limits, subtype="COLOR", size=3)
        case "choice":
            items = [(each.name, each.label, each.tooltip, each.number) for each in setting.options]
            return props.EnumProperty(**common, items=items)
        case "path":
            return props.StringProperty(**common, subtype="FILE_PATH", options={"PATH_SUPPORTS_BLEND_RELATIVE"})
        case "text":
            return props.StringProperty(**common)
        case "response":
            del common["default"]
            return props.PointerProperty(**common, type=bpy.types.NodeTree, poll=lambda _, tree: tree.type == "SHADER")


def _pointer(group: type, name: str, label: str, tooltip: str) -> Any:
    members = {
        member: _pointer(declared.group, f"{name}_{member}", declared.label, declared.tooltip)
        if isinstance(declared, Section)
        else _property(declared)
        for member, declared in declarations(group).items()
    }
    property_group: Any = type(name, (bpy.types.PropertyGroup,), {"__annotations__": members})
    bpy.utils.register_class(property_group)
    _registered.append(property_group)
    return bpy.props.PointerProperty(type=property_group, name=label, description=tooltip)


def register() -> None:
    for owner, group in OWNERS.items():
        owner.penumbra = _pointer(group, f"Penumbra{owner.__name__}", "Penumbra", "Penumbra's settings")


def unregister() -> None:
    for owner in OWNERS:
        del owner.penumbra
    while _registered:
        bpy.utils.unregister_class(_registered.pop())
