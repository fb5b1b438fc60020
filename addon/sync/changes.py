"""What a dependency graph reports as changed."""

from dataclasses import dataclass, field
from typing import Any

import bpy
from bpy_extras import anim_utils

# The starts of the paths that, when keyed, change only an object's place or shape.
_PLACING = ("location", "rotation_", "scale", "delta_", "pose.", "constraints[", "modifiers[")


@dataclass
class Changes:
    """By session_uid, never by reference: undo frees the data-blocks."""

    everything: bool = False
    structure: bool = False  # objects may have come or gone, or changed their settings
    scene: bool = False  # its own settings, the selection, or what is hidden
    touched: bool = (
        False  # objects were listed along with a material or the scene, and may or may not have changed themselves
    )
    node_groups: bool = False
    moved: set[int] = field(default_factory=set)
    reshaped: set[int] = field(default_factory=set)
    shading: set[int] = field(default_factory=set)  # materials, worlds and lights
    images: set[int] = field(default_factory=set)

    def note(self, depsgraph: Any) -> None:
        types, is_touched, is_explained = bpy.types, False, False
        mesh_type, object_type = types.Mesh, types.Object
        for update in depsgraph.updates:
            block = update.id
            # An edit of a material lists every object and mesh that has it, so these go first.
            if (kind := type(block)) is mesh_type:
                continue
            if kind is object_type:
                if update.is_updated_transform or update.is_updated_geometry:
                    self._note_object(block, update)
                else:
                    is_touched = True
                # Colour, visibility and material slots have no flag of their own, and a render keys only its copies.
                if animation := block.animation_data:
                    self.structure = self.structure or not _only_moves(animation)
            elif isinstance(block, types.Material | types.World | types.Light):
                self.shading.add(uid_of(block))
                is_explained |= kind is types.Material
            elif isinstance(block, types.ShaderNodeTree) and not block.is_embedded_data:
                self.node_groups = True
                users = (it for it in bpy.data.materials if it.penumbra.toon.look.response == block.original)  # type: ignore[attr-defined]
                self.shading.update(each.session_uid for each in users)
            elif isinstance(block, types.Image):
                self.images.add(uid_of(block))
            elif isinstance(block, types.Scene):
                self.scene = is_explained = True
            elif isinstance(block, types.Collection | types.ParticleSettings):
                self.structure = True
        self.touched |= is_touched
        self.structure |= is_touched and not is_explained

    def _note_object(self, obj: Any, update: Any) -> None:
        uid = uid_of(obj)
        if update.is_updated_geometry and obj.type not in ("LIGHT", "CAMERA"):
            self.reshaped.add(uid)
        self.moved.add(uid)  # a lamp's settings count as its geometry
        self.touched |= update.is_updated_shading


def uid_of(block: Any) -> int:
    return int(block.original.session_uid) if block else 0


def _only_moves(animation: Any) -> bool:
    keyed = anim_utils.action_get_channelbag_for_slot(animation.action, animation.action_slot)
    curves = (*animation.drivers, *(keyed.fcurves if keyed else ()))
    return not animation.nla_tracks and all(each.data_path.startswith(_PLACING) for each in curves)
