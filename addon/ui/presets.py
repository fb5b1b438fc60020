"""The Presets menu and its operators."""

import contextlib
from typing import Any

import bpy

from ..errors import PenumbraError
from ..settings.presets import PRESETS
from . import preset_files
from .post_operators import Reporting

_props: Any = bpy.props


class PENUMBRA_OT_apply_preset(Reporting, bpy.types.Operator):
    bl_idname = "penumbra.apply_preset"
    bl_label = "Apply Preset"
    bl_options = {"UNDO"}
    __annotations__ = {"name": _props.StringProperty(name="Name", description="One of Penumbra's, or a saved one")}

    @classmethod
    def description(cls, _context: Any, properties: Any) -> str:
        about = PRESETS[properties.name].description if properties.name in PRESETS else "A look that you saved"
        return f"{about}. Replaces the style, the camera effects and the view transform"

    def run(self: Any, scene: Any) -> str:
        if left_out := preset_files.apply(scene, self.properties.name):
            self.report({"WARNING"}, f"Left out, as unknown here: {', '.join(left_out)}")
        return f"Applied {self.properties.name}, with the {scene.view_settings.view_transform} view transform"


class PENUMBRA_OT_default_look(Reporting, bpy.types.Operator):
    """Undo any preset: put the style, the camera effects and the view transform back as in a new file"""

    bl_idname = "penumbra.default_look"
    bl_label = "Default Look"
    bl_options = {"UNDO"}

    def run(self, scene: Any) -> str:
        for path in preset_files.LOOK:
            owner, _, name = f"penumbra.{path}".rpartition(".")
            scene.path_resolve(owner).property_unset(name)
        scene.update_tag()
        with contextlib.suppress(TypeError):  # another colour configuration
            scene.view_settings.view_transform = "AgX"
        scene.view_settings.look = "None"
        return f"Back to the default look, with the {scene.view_settings.view_transform} view transform"


class PENUMBRA_OT_save_preset(Reporting, bpy.types.Operator):
    """Save the style, the camera effects and the view transform, for use in any file"""

    bl_idname = "penumbra.save_preset"
    bl_label = "Save Preset"
    __annotations__ = {
        "name": _props.StringProperty(name="Name", default="My Look"),
        "with_lighting": _props.BoolProperty(name="All Settings", description="Also save quality and lighting"),
        "overwrite": _props.BoolProperty(
            name="Overwrite", description="Replace a saved preset of this name", options={"SKIP_SAVE"}
        ),
    }

    def invoke(self, context: Any, _event: Any) -> Any:
        return context.window_manager.invoke_props_dialog(self, confirm_text="Save")

    def run(self: Any, scene: Any) -> str:
        name = self.properties.name
        if preset_files.file_of(name).exists() and not self.overwrite:
            raise PenumbraError(f"There is already a preset '{name}': tick Overwrite, or choose another name")
        return f"Saved {preset_files.save(scene, name, self.with_lighting)}"


class PENUMBRA_OT_remove_preset(Reporting, bpy.types.Operator):
    """Delete this saved preset's file"""

    bl_idname = "penumbra.remove_preset"
    bl_label = "Remove Preset"
    __annotations__ = {"name": _props.StringProperty(name="Name")}

    def invoke(self: Any, context: Any, event: Any) -> Any:
        title = f"Remove the preset '{self.properties.name}'?"
        return context.window_manager.invoke_confirm(self, event, title=title, confirm_text="Remove")

    def run(self: Any, _scene: Any) -> str:
        preset_files.remove(self.properties.name)
        return f"Removed {self.properties.name}"


class PENUMBRA_MT_remove_preset(bpy.types.Menu):
    bl_label = "Remove"

    def draw(self: Any, _context: Any) -> None:
        self.layout.operator_context = "INVOKE_DEFAULT"
        for name in preset_files.saved_names():
            self.layout.operator(PENUMBRA_OT_remove_preset.bl_idname, text=name, translate=False).name = name


class PENUMBRA_MT_presets(bpy.types.Menu):
    bl_label = "Presets"

    def draw(self: Any, _context: Any) -> None:
        layout, saved = self.layout, preset_files.saved_names()
        layout.operator_context = "INVOKE_DEFAULT"
        layout.operator(PENUMBRA_OT_default_look.bl_idname, icon="LOOP_BACK")
        layout.operator("penumbra.match_eevee")
        layout.separator()
        for names in filter(None, (list(PRESETS), saved)):
            for name in names:
                layout.operator(PENUMBRA_OT_apply_preset.bl_idname, text=name, translate=False).name = name
            layout.separator()
        layout.operator(PENUMBRA_OT_save_preset.bl_idname, text="Save Preset...", icon="ADD")
        if saved:
            layout.menu(PENUMBRA_MT_remove_preset.__name__, icon="REMOVE")


register, unregister = bpy.utils.register_classes_factory(
    (
        PENUMBRA_OT_apply_preset,
        PENUMBRA_OT_default_look,
        PENUMBRA_OT_save_preset,
        PENUMBRA_OT_remove_preset,
        PENUMBRA_MT_remove_preset,
        PENUMBRA_MT_presets,
    )
)
