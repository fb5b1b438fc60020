"""The Measured shading model: a BRDF from a file takes the place of what the material's shaders reflect."""

import numpy as np

from ..arrays import Floats
from ..scene.materials import Feature, MeasuredBrdf
from .node import Node
from .shaders.common import ROUGHEST_MIRROR
from .table import PLACES

FAINTEST_MIRROR = 0.1
_REPLACED = Feature.REFRACTION | Feature.SUBSURFACE | Feature.TRANSLUCENCY | Feature.SHEEN | Feature.HAIR


def add_measured(output: Node, brdf: MeasuredBrdf) -> None:
    """After the shaders, in evaluate_surface()."""

    def albedos() -> Floats:
        views = np.linspace(0, 1, len(brdf.albedos))
        return np.transpose([*(np.interp(PLACES, views, each) for each in brdf.albedos.T), 0 * PLACES])

    output.include("measured.glsl")
    output.builder.features = output.builder.features & ~_REPLACED | Feature.MEASURED | Feature.SECOND_LOBE
    lobes = [
        f"make_Lobe({output.constant(f0)}, {output.constant(edge)}, point.normal, {output.constant(roughness)}, 0.0)"
        for f0, edge, roughness in zip(brdf.f0s, brdf.edges, brdf.roughnesses.tolist(), strict=True)
    ]
    fit = ", ".join([output.constant(brdf.diffuse), *lobes])
    output.builder.emit(f"use_measured(surface, point, {fit}, {output.table_row('measured albedo', albedos)});")


def may_mirror(brdf: MeasuredBrdf) -> bool:
    return bool(((brdf.roughnesses < ROUGHEST_MIRROR) & (brdf.f0s.mean(axis=1) > FAINTEST_MIRROR)).any())
