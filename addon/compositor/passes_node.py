"""The Penumbra Passes node."""

import zlib
from typing import Any

import bpy

from ..render.outputs import OUTPUTS
from ..settings import Settings
from ..settings.declaration import Section, Setting, declarations
from ..ui.layout import draw_sections, draw_settings
from . import companion
from .companion import group, upkeep

props: Any = bpy.props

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


class CompositorNodePenumbraPasses(bpy.types.CompositorNodeCustomGroup):
    """Penumbra's shadows, occlusion, reflections, bounce light and lines for this scene, under any render engine"""

    bl_idname = upkeep.NODE_TYPE
    bl_label = "Penumbra Passes"
    bl_width_default = 240
    page: props.EnumProperty(name="Settings", description="Which settings are shown", items=_PAGES)  # type: ignore[valid-type]

    @classmethod
    def poll(cls, tree: Any) -> bool:
        return bool(tree.bl_idname == "CompositorNodeTree")

    def init(self, _context: Any) -> None:
        self.node_tree = group.group_of(upkeep.companion_of(upkeep.subject_of(self.id_data) or bpy.context.scene))
        companion.schedule()

    def update(self) -> None:
        companion.schedule()

    def free(self) -> None:
        companion.schedule()

    def _settings(self, context: Any) -> Any:
        return (upkeep.subject_of(self.id_data) or context.scene).penumbra

    def draw_buttons(self, context: Any, layout: Any) -> None:
        settings = self._settings(context)
        layout.row().prop(settings, "quality", expand=True)
        layout.prop(self, "page")
        if self.page in SECTIONS:
            _draw_brief(layout.box().column(), SECTIONS[self.page], getattr(settings, self.page))

    def draw_buttons_ext(self, context: Any, layout: Any) -> None:
        settings = self._settings(context)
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
