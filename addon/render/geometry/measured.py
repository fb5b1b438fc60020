"""The scene's measured BRDFs, stacked in one 3D texture for lighting/measured.glsl."""

import numpy as np

from ...device import Texture
from ...scene.materials import MOST_MEASURED_BRDFS, MeasuredBrdf
from ..core.bindings import Bindings
from ..core.cache import Context, cached
from ..core.frame import Frame, once_per_frame


@once_per_frame
def measured_tables(frame: Frame) -> Bindings:
    """Nothing if no material has one."""
    if not (brdfs := frame.scene.geometry.models.measured_brdfs):
        return Bindings()
    for material in frame.scene.geometry.materials:
        if material.measured in brdfs[MOST_MEASURED_BRDFS:]:
            problem = f"a scene can hold {MOST_MEASURED_BRDFS} measured BRDFs; this one is drawn as a fit of GGX to it"
            frame.problems.warnings[f'Material "{material.name}": {problem}'] = None
    stack = _stacked(frame, brdfs[:MOST_MEASURED_BRDFS])
    return Bindings({"measured_tables": stack}, {"MEASURED": 1, "MEASURED_TABLES": 1})


@cached
def _stacked(context: Context, brdfs: tuple[MeasuredBrdf, ...]) -> Texture:
    depth, height, width, _ = brdfs[0].values.shape
    texels = np.zeros((len(brdfs), depth, height, width, 4), dtype=np.float32)
    for table, brdf in zip(texels, brdfs, strict=True):
        table[..., :3] = brdf.values
    return Texture.from_array(texels.reshape(-1, height, width, 4), "RGBA16F")
