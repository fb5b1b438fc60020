"""The fog in a grid along the camera's frustum, lit and summed once for each image."""

from dataclasses import dataclass

from ...device import LIGHT_COST, Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame, once_per_image
from ..gi.lookup import cached_light
from ..lights.table import light_table
from ..media.medium import PARTS, MediaPart, scene_media, voxelize_media
from ..media.regions import attenuation
from ..media.slices import Slices
from ..passes.gbuffer import SEE_THROUGH, scene_features
from ..shadows.maps import shadows
from .compute import add_compute
from .frustum import cell_pixels, fitted_slices, seen_instances
from .transport import is_lit_by_surfaces, light_from_volumes

AMBIENT_CELLS = (24, 16, 32)
# By whether the image is a draft: the points in a column, the directions from each, and the steps along those.
OCCLUSION_RAYS = {True: (4, 8, 8), False: (6, 16, 12)}


@dataclass(frozen=True)
class Froxels:
    slices: Slices
    cell_pixels: float
    is_textured: bool
    medium: Bindings  # all but the emission
    optical_depth: Texture
    ambient_inscatter: Texture  # ambient light and emission
    light: Texture  # that and, where anything needs it from the grid, the lamps'

    def bindings(self, with_lamps: bool) -> Bindings:
        """For volumes/lookup.glsl."""
        light = self.light if with_lamps else self.ambient_inscatter
        return self.slices.bindings | Bindings(
            {"fog_optical_depth": self.optical_depth, "fog_light": light}, {"FOG": 1}
        )


@once_per_frame
def froxels(frame: Frame) -> Froxels | None:
    return _build(frame) if scene_media(frame) else None


def _ambient_light(frame: Frame, grid: Bindings) -> Bindings:
    writes = {name: frame.graph.texture(AMBIENT_CELLS) for name in ("out_ambient", "out_gradient")}

    def add(sky: float, surfaces: float, emission: bool) -> None:
        params = {"sides": 6, "sky": sky, "surfaces": surfaces}
        add_compute(frame, "fog ambient light", "ambient", grid | cached_light(frame, emission), writes, params)

    is_bounced, has_emitters = is_lit_by_surfaces(frame), Feature.EMISSION in scene_features(frame)
    add(1.0, float(is_bounced or has_emitters), emission=True)
    if has_emitters and not is_bounced:
        add(0.0, -1.0, emission=False)  # which leaves the emitters' own light
    return Bindings({"ambient_light": writes["out_ambient"], "ambient_gradient": writes["out_gradient"]})


def _ambient_visibility(frame: Frame, slices: Slices, reads: Bindings, is_textured: bool) -> Bindings:
    points, directions, steps = OCCLUSION_RAYS[frame.sample.is_draft or not is_textured]
    visibility, params = frame.graph.texture((*slices.size, points)), {"directions": directions, "steps": steps}
    reads, writes = reads | attenuation(frame), {"out_visibility": visibility}
    add_compute(frame, "fog ambient light", "occlusion", reads, writes, params, cost=4 * directions * steps)
    return Bindings({"ambient_visibility": visibility})


@once_per_image
def _build(frame: Frame) -> Froxels | None:
    if (media := scene_media(frame)) is None or (slices := fitted_slices(frame, media)) is None:
        return None
    graph, is_draft, is_textured = frame.graph, frame.sample.is_draft, Feature.TEXTURED_VOLUME in media.features
    medium = {it: (graph.texture if it == "emission" else Texture)(slices.size, layers=slices.count) for it in PARTS}
    seen = MediaPart(seen_instances(media), has_world=True, steps=2 if is_textured and not is_draft else 1)

    def fill() -> None:
        for texture in medium.values():
            texture.clear()
        voxelize_media(frame, media, slices, seen, medium)

    graph.add("fog density", slices.bindings.inputs.values(), medium.values(), fill)
    kept = Bindings({f"medium_{part}": texture for part, texture in medium.items() if part != "emission"})
    view, edges = Bindings({"view": slices.view(0).block}), (*slices.size, slices.count + 1)
    cells, optical_depth = view | slices.bindings | kept, Texture(edges)
    add_compute(frame, "fog integration", "optical_depth", cells, {"out_optical_depth": optical_depth}, by_column=True)
    cells |= Bindings({"fog_optical_depth": optical_depth})

    lit = _ambient_light(frame, view | Bindings({"slices": slices.block}))
    lit |= _ambient_visibility(frame, slices, cells | lit, is_textured) | light_from_volumes(frame)
    sums = {"out_ambient_inscatter": Texture(edges)}
    if (lights := light_table(frame).lights) and (is_draft or scene_features(frame) & SEE_THROUGH):
        lamps, sources = graph.texture((*slices.size, slices.count)), light_table(frame).bindings | shadows(frame)
        add_compute(
            frame, "fog lamp light", "lamps", cells | sources, {"out_lamps": lamps}, cost=len(lights) * LIGHT_COST
        )
        lit |= Bindings({"lamp_light": lamps}, {"LAMPS": 1})
        sums["out_light"] = Texture(edges)
    lit |= Bindings({"medium_emission": medium["emission"]})
    add_compute(frame, "fog integration", "integrate", cells | lit, sums, by_column=True)
    ambient = sums["out_ambient_inscatter"]
    light = sums.get("out_light", ambient)
    return Froxels(slices, cell_pixels(frame, media), is_textured, kept, optical_depth, ambient, light)
