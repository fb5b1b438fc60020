"""Light within the volumes, on coarse grids that stay in place: multiple scattering, and what reflections show.

Each round gathers, for every cell, what the medium around it emitted or scattered in the round before. A cell keeps the
mean radiance that reaches it (fluence) and its mean direction of travel (flux).
"""

import math
from dataclasses import dataclass

from ...device import LIGHT_COST, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame, once_per_image
from ..core.sampling import GOLDEN_STEP
from ..gi.lookup import cached_light
from ..lights.table import light_table
from ..media.medium import scene_media
from ..media.regions import media_grids
from ..shadows.maps import shadows
from .compute import add_compute

MAX_ROUNDS = 32
MAX_CELLS = {True: 24**3, False: 48**3}  # by whether the image is a draft
DIRECTIONS, LAST_DIRECTIONS, STEPS = 10, 32, 10  # the last round is the one that is seen


@dataclass(frozen=True)
class _Transport:
    gathered: Bindings  # for volumes/integrate.comp.glsl
    sources: Bindings  # for volumes/along_ray.glsl


def is_lit_by_surfaces(frame: Frame) -> bool:
    return frame.settings.volumes.bounced_light or frame.scene.film.volume_bounces > 0


def _rounds(frame: Frame) -> int:
    """A flame lights the smoke around it without any bounce, as in Cycles."""
    media = scene_media(frame)
    glows = media is not None and Feature.GLOWING_VOLUME in media.features
    return min(frame.scene.film.volume_bounces, MAX_ROUNDS) + glows


def light_from_volumes(frame: Frame) -> Bindings:
    """For volumes/integrate.comp.glsl; nothing if light is scattered only once."""
    return _transport(frame).gathered if _rounds(frame) else Bindings()


@once_per_frame
def volumes_along_rays(frame: Frame) -> Bindings:
    """For volumes/along_ray.glsl; nothing if there are no volumes."""
    return _transport(frame).sources if scene_media(frame) else Bindings()


@once_per_image
def _transport(frame: Frame) -> _Transport:
    grids = media_grids(frame)
    assert grids
    shrink = max(math.cbrt(math.prod(grids.cells) / MAX_CELLS[frame.sample.is_draft]), 2)
    width, height, depth = (max(round(each / shrink), 4) for each in grids.cells)
    size, regions = (width, height, depth * grids.count), Bindings({"view": frame.view.block}) | grids.attenuation

    def add(
        shader: str, reads: Bindings, names: str, cost: float = 0, is_kept: bool = False, **params: float
    ) -> Bindings:
        made = {name: Texture(size) if is_kept else frame.graph.texture(size) for name in names.split()}
        writes = {f"out_{name.rpartition('_')[2]}": each for name, each in made.items()}
        add_compute(frame, "fog transport", shader, regions | reads, writes, params, cost)
        return Bindings(made)

    fine = Bindings({f"medium_{part}": each for part, each in grids.medium.items()})
    medium = add("downsample", fine, "cell_scattering cell_extinction cell_emission", taps=math.ceil(shrink))
    lights, surfaces = light_table(frame), float(is_lit_by_surfaces(frame))
    sources = medium | lights.bindings | shadows(frame) | cached_light(frame)
    cost = (8 * len(lights.lights) + 16) * LIGHT_COST
    direct = add("direct", sources, "direct_fluence direct_flux", cost, surfaces=surfaces, corners=8, directions=16)

    # Before the first round nothing has been gathered; any texture stands in, at a weight of 0.
    gathered = Bindings({f"gathered_{part}": direct.inputs[f"direct_{part}"] for part in ("fluence", "flux")})
    rounds = _rounds(frame)
    first_scatters = rounds == min(frame.scene.film.volume_bounces, MAX_ROUNDS)
    for index in range(rounds + 1):
        weights = {"direct": float(index > 0 or first_scatters), "gathered": float(index > 0)}
        sources = add("source", medium | direct | gathered, "volume_source volume_lobe", 0, index == rounds, **weights)
        if index < rounds:
            is_last = index == rounds - 1
            count = LAST_DIRECTIONS if is_last else DIRECTIONS
            rays = {"directions": count, "steps": STEPS, "shift": (0.5 + (rounds - 1 - index) * GOLDEN_STEP) % 1}
            cost = 8 * count * STEPS
            gathered = add("gather", medium | sources, "gathered_fluence gathered_flux", cost, is_last, **rays)
    return _Transport(
        gathered | Bindings({"attenuation": grids.attenuation.inputs["attenuation"]}, {"MULTIPLE_SCATTERING": 1}),
        sources | grids.attenuation | Bindings(defines={"VOLUMES_ALONG_RAYS": 1}),
    )
