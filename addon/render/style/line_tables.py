"""The overrides of objects and materials, as tables for lines/overrides.glsl."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...device import Inputs
from ...scene.geometry import Geometry
from ...settings.style.lines import LineOverride
from ..core.cache import Context, cached
from ..core.frame import Frame
from ..geometry.gpu_scene import table_texture
from .strokes.plan import follows_edges, within_budget

PER_ROW = 256


@dataclass(frozen=True)
class LineTables:
    inputs: Inputs
    object_scales: Floats
    material_scales: Floats

    @property
    def largest_scale(self) -> float:
        return float(self.object_scales.max(initial=0) * self.material_scales.max(initial=0))

    def scales(self, instances: Ints, materials: Ints) -> Floats:
        return np.asarray(self.object_scales[instances] * self.material_scales[materials])


def line_tables(frame: Frame) -> LineTables:
    return _build(frame, frame.scene.geometry)


def _rows(overrides: list[LineOverride]) -> Floats:
    rows = [(it.scale * it.enabled, it.group, it.use_details, 0, *it.color, it.use_color) for it in overrides]
    return np.array(rows, dtype=np.float32).reshape(-1, 2, 4)


@cached
def _build(context: Context, geometry: Geometry) -> LineTables:
    objects = _rows([each.lines for each in geometry.settings])[geometry.settings_indices]
    # The smaller object owns the line where two touch: a figure's foot is drawn as the figure, not as the floor.
    objects[:, 0, 3] = np.linalg.norm(geometry.boxes[1], axis=1) if len(geometry) else 0
    overrides = [each.settings.lines for each in geometry.materials]
    materials = _rows(overrides)
    materials[:, 0, 3] = [
        index - len(overrides) * (it.use_color or it.scale != 1) for index, it in enumerate(overrides)
    ]
    objects[:, 0, 2] += geometry.per_instance(2 * within_budget(context, geometry).astype(int))
    materials[:, 0, 2] += [2 * follows_edges(each) for each in geometry.materials]
    inputs = {"line_objects": table_texture(objects, PER_ROW), "line_materials": table_texture(materials, PER_ROW)}
    return LineTables(inputs, objects[:, 0, 0], materials[:, 0, 0])
