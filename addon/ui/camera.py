"""The panorama's settings, which Blender's Lens panel shows only for Cycles."""

from typing import Any

import bpy

from .layout import EnginePanel

_FIELD_OF_VIEW = {"fisheye_fov": "Field of View"}
PANORAMA_ROWS = {
    "EQUIRECTANGULAR": [
        {"latitude_min": "Latitude Min", "latitude_max": "Max"},
        {"longitude_min": "Longitude Min", "longitude_max": "Max"},
    ],
    "FISHEYE_EQUIDISTANT": [_FIELD_OF_VIEW],
    "FISHEYE_EQUISOLID": [{"fisheye_lens": "Lens"}, _FIELD_OF_VIEW],
    "FISHEYE_LENS_POLYNOMIAL": [_FIELD_OF_VIEW, {f"fisheye_polynomial_k{power}": f"K{power}" for power in range(5)}],
    "CENTRAL_CYLINDRICAL": [
        {"central_cylindrical_range_v_min": "Height Min", "central_cylindrical_range_v_max": "Max"},
        {"central_cylindrical_range_u_min": "Longitude Min", "central_cylindrical_range_u_max": "Max"},
        {"central_cylindrical_radius": "Cylinder Radius"},
    ],
}


class PENUMBRA_PT_panorama(EnginePanel, bpy.types.Panel):
    bl_label = "Panorama"
    bl_context = "data"
    bl_parent_id = "DATA_PT_lens"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and context.camera is not None and context.camera.type == "PANO"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.use_property_split = True
        layout.prop(context.camera, "panorama_type", text="Type")
        for rows in PANORAMA_ROWS.get(context.camera.panorama_type, ()):
            column = layout.column(align=True)
            for name, label in rows.items():
                column.prop(context.camera, name, text=label)
