"""Blender properties, made from the settings' declarations."""

from collections.abc import Iterator
from typing import Any

import bpy

from ..final.view_layer import ViewLayerSettings
from ..settings import MaterialSettings, ObjectSettings, Settings
from ..settings.declaration import FORMAT_VERSION, FORMER_DEFAULTS, Section, Setting, declarations
from ..settings.overlay import OverlaySettings
from .layout import ENGINE
from .own_look import start_from_scene

OWNERS: dict[Any, type] = {
    bpy.types.Scene: Settings,
    bpy.types.Material: MaterialSettings,
    bpy.types.Object: ObjectSettings,
    bpy.types.ViewLayer: ViewLayerSettings,
    bpy.types.View3DShading: OverlaySettings,  # a viewport itself takes no properties
}

STAMPED = (bpy.types.Scene, bpy.types.Material, bpy.types.Object)  # a view layer goes by its scene's version

OVERRIDABLE: Any = {"LIBRARY_OVERRIDABLE"}  # needed by a setting, and by each group above it

_registered: list[type] = []


def _stamp(settings: Any) -> None:
    """A later version's stamp stays, as do the settings of that version, which Blender keeps unseen."""
    if (version := settings.format_version) >= FORMAT_VERSION:
        return
    settings.format_version = FORMAT_VERSION
    if version and isinstance(settings.id_data, bpy.types.Scene):
        for path, (last_format, default) in FORMER_DEFAULTS.items():
            group, _, name = path.rpartition(".")
            if version <= last_format and not settings.path_resolve(group).is_property_set(name):
                setattr(settings.path_resolve(group), name, default)


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _convert_scenes(*_: Any) -> None:
    data: Any = bpy.data
    for scene in data.scenes:
        if scene.is_property_set("penumbra") and scene.penumbra.format_version:
            _stamp(scene.penumbra)


def _conversion_handlers() -> tuple[Any, ...]:
    """A script may enable the extension and render before any timer runs."""
    handlers: Any = bpy.app.handlers
    return handlers.load_post, handlers.blend_import_post, handlers.render_init


def _group_paths(group: type, path: str = "penumbra") -> Iterator[str]:
    yield path
    for name, declared in declarations(group).items():
        if isinstance(declared, Section):
            yield from _group_paths(declared.group, f"{path}.{name}")


def _mend_override(block: Any) -> None:
    """A group exists once it has been read. If only one side of an override has it, Blender records the group as a
    whole, fails to apply that on loading, and loses the settings in it."""
    override, group = block.override_library, OWNERS.get(type(block))
    if not (override and override.reference and group):
        return
    paths = set(_group_paths(group))
    for path in paths:
        block.path_resolve(path)
        override.reference.path_resolve(path)
    for whole in [each for each in override.properties if each.rna_path in paths]:
        override.properties.remove(whole)


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _mend_overrides(*_: Any) -> None:
    data: Any = bpy.data
    for block in (*data.objects, *data.materials):
        if block.override_library and block.is_editable:
            _mend_override(block)


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _stamp_file(*_: Any) -> None:
    """Defaults are not saved, so a scene that changed none of them needs the version all the more."""
    data: Any = bpy.data
    for scene in data.scenes:
        if scene.is_editable and scene.render.engine == ENGINE:
            _stamp(scene.penumbra)


def _changed(group: Any, context: Any) -> None:
    if type(group).__name__.startswith("PenumbraMaterial_toon_look") and context.scene:
        start_from_scene(group.id_data, context.scene)
    if hasattr(group.id_data, "penumbra"):
        _stamp(group.id_data.penumbra)
    _mend_override(group.id_data)
    group.id_data.update_tag()
    if type(group).__name__ == "PenumbraViewLayer":
        for view_layer in group.id_data.view_layers:
            view_layer.update_render_passes()


def _property(setting: Setting) -> Any:
    props: Any = bpy.props
    common = {"name": setting.label, "description": setting.tooltip, "default": setting.default, "update": _changed}
    common["override"] = OVERRIDABLE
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


def _pointer(group: type, name: str, label: str, tooltip: str, **more: Any) -> Any:
    members = {
        member: _pointer(declared.group, f"{name}_{member}", declared.label, declared.tooltip)
        if isinstance(declared, Section)
        else _property(declared)
        for member, declared in declarations(group).items()
    }
    property_group: Any = type(name, (bpy.types.PropertyGroup,), {"__annotations__": members | more})
    bpy.utils.register_class(property_group)
    _registered.append(property_group)
    return bpy.props.PointerProperty(type=property_group, name=label, description=tooltip, override=OVERRIDABLE)


def register() -> None:
    tooltip = "The format in which these settings were saved; 0 if none was ever changed"
    version = bpy.props.IntProperty(
        name="Format Version", description=tooltip, min=0, options={"HIDDEN"}, override=OVERRIDABLE
    )
    for owner, group in OWNERS.items():
        more = {"format_version": version} if owner in STAMPED else {}
        owner.penumbra = _pointer(group, f"Penumbra{owner.__name__}", "Penumbra", "Penumbra's settings", **more)
    bpy.app.handlers.save_pre.extend((_stamp_file, _mend_overrides))
    for handlers in _conversion_handlers():
        handlers.append(_convert_scenes)
    bpy.app.timers.register(_convert_scenes)  # the open file is out of reach while an extension is being enabled


def unregister() -> None:
    if bpy.app.timers.is_registered(_convert_scenes):
        bpy.app.timers.unregister(_convert_scenes)
    for handlers in _conversion_handlers():
        handlers.remove(_convert_scenes)
    for handler in (_stamp_file, _mend_overrides):
        bpy.app.handlers.save_pre.remove(handler)
    for owner in OWNERS:
        del owner.penumbra
    while _registered:
        bpy.utils.unregister_class(_registered.pop())
