"""What a dependency graph reports as changed."""

from dataclasses import dataclass, field
from typing import Any

import bpy
from bpy_extras import anim_utils

from .cache import EVERYTHING, IMAGES, Source, shading_of, shape_of

# The starts of the paths that, when keyed, change only an object's place or shape.
_PLACING = ("location", "rotation_", "scale", "delta_", "pose.", "constraints[", "modifiers[")


@dataclass
class Changes:
    """By session_uid, never by reference: undo frees the data-blocks."""

    everything: bool = False
    structure: bool = False  # objects may have come or gone, or changed their settings
    scene: bool = False  # its own settings, the selection, or what is hidden
    touched: bool = False  # objects were listed along with a material or the scene, and may have changed too
    node_groups: bool = False
    moved: set[int] = field(default_factory=set)
    reshaped: set[int] = field(default_factory=set)
    # Blender 5.3 lists the users of an edited material as reshaped. Those that cannot be, and their meshes' addresses.
    likely_intact: dict[int, int] = field(default_factory=dict)
    shading: set[int] = field(default_factory=set)  # materials, worlds and lights
    images: set[int] = field(default_factory=set)

    def sources(self) -> list[Source]:
        """Those of sync's caches that have changed."""
        whole = [EVERYTHING] * self.everything + [IMAGES] * bool(self.images)
        return [*whole, *map(shape_of, self.reshaped), *map(shading_of, self.shading)]

    def note(self, depsgraph: Any) -> None:
        types, is_touched, is_explained = bpy.types, False, False
        mesh_type, object_type = types.Mesh, types.Object
        edited_meshes, unmoved = set(), []
        for update in depsgraph.updates:
            block = update.id
            # An edit of a material lists every object and mesh that has it, so these go first.
            if (kind := type(block)) is mesh_type:
                if update.is_updated_geometry:
                    edited_meshes.add(uid_of(block))
            elif kind is object_type:
                if update.is_updated_transform:
                    self._note_object(block, update.is_updated_geometry)
                    self.touched |= update.is_updated_shading
                elif update.is_updated_geometry:
                    unmoved.append(block)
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
        for obj in unmoved:
            if is_explained and not self.scene and _is_bare_mesh(obj.original, edited_meshes):
                self.likely_intact[uid_of(obj)] = obj.data.as_pointer()
            else:
                self._note_object(obj, is_reshaped=True)
        self.touched |= is_touched or bool(unmoved)
        self.structure |= is_touched and not is_explained

    def _note_object(self, obj: Any, is_reshaped: bool) -> None:
        uid = uid_of(obj)
        self.moved.add(uid)
        if is_reshaped and obj.type not in ("LIGHT", "CAMERA"):  # their settings count as their geometry
            self.reshaped.add(uid)


def _is_bare_mesh(obj: Any, edited_meshes: set[int]) -> bool:
    """Whether nothing but an edit of its mesh can reshape it, and there was none."""
    if obj.type != "MESH" or obj.mode != "OBJECT" or obj.modifiers or obj.parent_type in ("ARMATURE", "LATTICE"):
        return False
    return obj.data.shape_keys is None and obj.data.session_uid not in edited_meshes


def uid_of(block: Any) -> int:
    return int(block.original.session_uid) if block else 0


def _only_moves(animation: Any) -> bool:
    keyed = anim_utils.action_get_channelbag_for_slot(animation.action, animation.action_slot)
    curves = (*animation.drivers, *(keyed.fcurves if keyed else ()))
    return not animation.nla_tracks and all(each.data_path.startswith(_PLACING) for each in curves)
