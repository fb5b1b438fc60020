"""Every declared setting, and what it takes for a panel to show it."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import bpy
import numpy as np

from penumbra.addon.settings import MaterialSettings, ObjectSettings, Settings
from penumbra.addon.settings.declaration import walk
from support import kept, merl, rendering

_FOLDER = TemporaryDirectory(prefix="penumbra-settings-")
GROUPS = {"scene": Settings, "material": MaterialSettings, "object": ObjectSettings}
SUBJECT = "Subject"  # the name of the object, and of the material, whose settings are changed
DECLARED = {f"{owner}.{path}": setting for owner, group in GROUPS.items() for path, setting in walk(group)}


def _section(name):
    """The panel that has it."""
    parts = name.split(".")
    return ".".join(parts[:2]) if len(parts) > 2 else parts[0]


SECTIONS = {section: [it for it in DECLARED if _section(it) == section] for section in map(_section, DECLARED)}


def _place(name):
    owner, _, path = name.partition(".")
    data = bpy.data.materials if owner == "material" else bpy.data.objects
    block = bpy.context.scene if owner == "scene" else data[SUBJECT]
    inner, _, last = f"penumbra.{path}".rpartition(".")
    return block, block.path_resolve(inner), last


def properties_of(name):
    return _place(name)[1]


def get(name):
    _, properties, last = _place(name)
    value = getattr(properties, last)
    return tuple(value) if DECLARED[name].kind == "color" else value


def assign(values):
    """Returns the earlier values."""
    earlier = {name: get(name) for name in values}
    for name, value in values.items():
        block, properties, last = _place(name)
        setattr(properties, last, value)
        block.update_tag()
    return earlier


def showing(name):
    """The values under which its row is in the panel, in sections that are on."""
    parts = name.split(".")
    switches = (".".join([*parts[:depth], "enabled"]) for depth in range(2, len(parts)))
    values = {each: True for each in switches if each in DECLARED and each != name}
    if condition := DECLARED[name].shown_if:
        sibling = ".".join([*parts[:-1], condition[0]])
        default = DECLARED[sibling].default
        values |= {**showing(sibling), sibling: default if default in condition[1] else condition[1][0]}
    return values


def response_group(middle):
    group = bpy.data.node_groups.new("Response", "ShaderNodeTree")
    group.nodes.new("ShaderNodeValToRGB").color_ramp.elements.new(middle).color = (1, 0, 0, 1)
    group.nodes.new("ShaderNodeFloatCurve").mapping.curves[0].points.new(middle, 0.05)
    return group


@cache
def brush_file():
    path = Path(_FOLDER.name) / "brush.png"
    rendering.save(str(path), np.linspace(0, 9, 64).reshape(1, -1, 1) * np.ones((8, 1, 3)))
    return path


def other_values(name):
    """Some that differ from its present one: all of a choice's, and for a number some far apart on its slider."""
    setting, now = DECLARED[name], get(name)
    low, high = setting.soft_range or setting.range
    match setting.kind:
        case "toggle":
            values = [not now]
        case "choice":
            values = [option.name for option in setting.options]
        case "integer":
            values = [round(low + share * (high - low)) for share in (0.1, 0, 0.6, 1)]
        case "number":
            values = [low + share * (high - low) for share in (0.1, 0.6, 0, 1)]
        case "color":
            values = [(0.9, 0.2, 0.4)]
        case "path" if name.endswith(".brush"):
            values = [str(brush_file())]
        case "path" if name.endswith(".brdf_file"):
            values = [str(merl.file_of(merl.satin))]
        case "path":
            values = [str(kept.FOLDER / "warm.cube")]
        case "text":
            values = ["Painted"]
        case "response":
            values = [response_group(0.4)]
    return [each for each in values if each != now]
