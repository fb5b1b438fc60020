"""What a dependency graph reports as changed."""

from dataclasses import dataclass, field
from typing import Any

import bpy


@dataclass
class Changes:
    """By session_uid, never by reference: undo frees the data-blocks."""

    everything: bool = False
    structure: bool = False  # objects may have come or gone, or changed their settings
    moved: set[int] = field(default_factory=set)
    reshaped: set[int] = field(default_factory=set)
    shading: set[int] = field(default_factory=set)  # materials, worlds and lights
    images: set[int] = field(default_factory=set)

    def note(self, depsgraph: Any) -> None:
        for update in depsgraph.updates:
            block, types = update.id, bpy.types
            uid = block.original.session_uid
            if isinstance(block, types.Object):
                self._note_object(block, uid, update)
            elif isinstance(block, types.Material | types.World | types.Light):
                self.shading.add(uid)
            elif isinstance(block, types.ShaderNodeTree) and not block.is_embedded_data:
                users = (it for it in bpy.data.materials if it.penumbra.toon.look.response == block.original)  # type: ignore[attr-defined]
                self.shading.update(each.session_uid for each in users)
            elif isinstance(block, types.Image):
                self.images.add(uid)
            elif isinstance(block, types.Collection | types.Scene | types.ParticleSettings):
                self.structure = True

    def _note_object(self, obj: Any, uid: int, update: Any) -> None:
        if update.is_updated_transform:
            self.moved.add(uid)
        if update.is_updated_geometry and obj.type not in ("LIGHT", "CAMERA"):
            self.reshaped.add(uid)
        # Colour, visibility and material slots have no flag of their own; they may also be keyed along with a move.
        is_animated = obj.animation_data is not None and obj.type not in ("LIGHT", "CAMERA")
        if uid in self.reshaped or is_animated or not update.is_updated_transform:
            self.structure = True
