"""The Penumbra Passes node."""

import textwrap
import zlib
from typing import Any

import bpy

from ..render.outputs import OUTPUTS
from ..settings import Settings
from ..settings.declaration import Section, Setting, declarations
from ..ui.layout import draw_sections, draw_settings
from . import companion
from .companion import group, layers, messages, upkeep

props: Any = bpy.props

_LETTER_WIDTH = 7
_SHAPING = {"sampling", *(name for output in OUTPUTS.values() for name in output.sections)}
SECTIONS = {
    name: declared
    for name, declared in declarations(Settings).items()
    if name in _SHAPING and isinstance(declared, Section)
}
# Files store the numbers, which must not depend on which other sections there are.
_PAGES = [(name, each.label, each.tooltip, zlib.crc32(name.encode()) >> 8) for name, each in SECTIONS.items()]


def _draw_brief(layout: Any, section: Section, properties: Any) -> None:
    """The settings that are not folded away in a panel; a node has no room for panels."""
    for name, declared in declarations(section.group).items():
        if not isinstance(declared, Setting) or declared.advanced:
            continue
        if not declared.shown_if or getattr(properties, declared.shown_if[0]) in declared.shown_if[1]:
            layout.prop(properties, name)


def _scene_of(node: Any, context: Any) -> Any:
    return upkeep.subject_of(node.id_data, context.scene) or context.scene


def _layer_names(node: Any, context: Any, _typed: str) -> list[str]:
    return list(_scene_of(node, context).view_layers.keys())


def _on_layer(node: Any, _context: Any) -> None:
    if scene := upkeep.subject_of(node.id_data, bpy.context.scene):
        layers.remember_names(node, scene)
    companion.schedule()


def _draw_layer(layout: Any, node: Any, scene: Any) -> None:
    column = layout.column()
    column.alert = layers.name_for_node(node, scene) not in scene.view_layers
    column.prop(node, "layer", text="", icon="RENDERLAYERS", placeholder=layers.first_rendered(scene).name)
    if column.alert:
        column.label(text="The scene has no such view layer", icon="ERROR")
    elif failure := messages.failure_of(scene):
        column.alert = True
        for index, line in enumerate(textwrap.wrap(failure, int(node.width) // _LETTER_WIDTH)):
            column.label(text=line, icon="BLANK1" if index else "ERROR")


class CompositorNodePenumbraPasses(bpy.types.CompositorNodeCustomGroup):
    """Penumbra's shadows, occlusion, reflections, bounce light and lines for this scene, under any render engine"""

    bl_idname = upkeep.NODE_TYPE
    bl_label = "Penumbra Passes"
    bl_width_default = 240
    page: props.EnumProperty(name="Settings", description="Which settings are shown", items=_PAGES)  # type: ignore[valid-type]
    layer: props.StringProperty(  # type: ignore[valid-type]
        name="View Layer",
        description="The view layer whose objects the passes show. If empty, the first that is used for rendering",
        search=_layer_names,
        search_options=set(),
        update=_on_layer,
    )

    @classmethod
    def poll(cls, tree: Any) -> bool:
        return bool(tree.bl_idname == "CompositorNodeTree")

    def init(self, _context: Any) -> None:
        self.node_tree = group.group_of(upkeep.companion_of(_scene_of(self, bpy.context)))
        companion.schedule()

    def update(self) -> None:
        companion.schedule()

    def free(self) -> None:
        companion.schedule()

    def draw_buttons(self, context: Any, layout: Any) -> None:
        scene = _scene_of(self, context)
        settings = scene.penumbra
        _draw_layer(layout, self, scene)
        layout.row().prop(settings, "quality", expand=True)
        layout.prop(self, "page")
        if self.page in SECTIONS:
            _draw_brief(layout.box().column(), SECTIONS[self.page], getattr(settings, self.page))

    def draw_buttons_ext(self, context: Any, layout: Any) -> None:
        scene = _scene_of(self, context)
        settings = scene.penumbra
        _draw_layer(layout, self, scene)
        layout.prop(settings, "quality")
        for name, section in SECTIONS.items():
            properties = getattr(settings, name)
            header, body = layout.panel(f"penumbra_passes_{name}", default_closed=True)
            if hasattr(properties, "enabled"):
                header.prop(properties, "enabled", text="")
            header.label(text=section.label)
            if body:
                draw_settings(body, section.group, properties)
                draw_sections(body, section.group, properties)
