"""Draws the opaque surfaces into the G-buffer; gbuffer/layout.glsl has its layout."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

from ... import device
from ...device import Block, Inputs, Texture
from ...scene.materials import Feature, Material
from ..bvh.tables import is_tracing, node_tables
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_frame
from ..geometry.measured import measured_tables
from ..geometry.meshes import MeshPass, camera_draw_list, draw_meshes, feature_defines
from ..gi.lookup import cached_light, open_sky
from ..shadows.maps import traced_shadows
from .light_culling import lamps_at_any_depth

BACKGROUND_DEPTH = 1e10  # as in gbuffer/depth.glsl
OPAQUE_ONLY = -1.0  # an alpha threshold; see material/coverage.glsl
GLOSS = Feature.SECOND_LOBE | Feature.ANISOTROPY | Feature.HAIR | Feature.MEASURED
SCATTER = Feature.SHEEN | Feature.TRANSLUCENCY | Feature.SUBSURFACE | Feature.ROUGH_DIFFUSE
SEE_THROUGH = Feature.BLENDED | Feature.REFRACTION


@dataclass(frozen=True)
class GBuffer:
    depth: Texture  # depth along the view's axis, and the instance
    bindings: Bindings  # for gbuffer/read.glsl, with `view`

    @property
    def shapes(self) -> Bindings:
        """For gbuffer/normals.glsl: depth and normals, without the colours."""
        return Bindings({name: self.bindings.inputs[name] for name in ("view", "gbuffer_depth", "gbuffer_geometry")})


def scene_features(frame: Frame) -> Feature:
    return frame.scene.geometry.models.features


def uses_classic_model(material: Material) -> bool:
    return "PHONG" in material.settings.shading_model


@once_per_frame
def gbuffer(frame: Frame) -> GBuffer:
    """The opaque surfaces, which are lit from it."""
    return _fill(frame, "G-buffer", OPAQUE_ONLY)


@once_per_frame
def first_surfaces(frame: Frame) -> GBuffer:
    """What data passes show: glass too, and blended surfaces that reach the view layer's alpha threshold."""
    if not scene_features(frame) & SEE_THROUGH:
        return gbuffer(frame)
    return _fill(frame, "G-buffer with transparency", frame.scene.film.alpha_threshold)


def white_surfaces(frame: Frame) -> GBuffer:
    """The opaque surfaces as matte white ones, for which no material needs any light."""
    targets, extras = blank_targets(frame, {"depth": "RG32F", "emission": "RGBA16F"})
    bindings = coverage(OPAQUE_ONLY) | extras | Bindings(defines={"ALL_WHITE": 1})
    mesh_pass = MeshPass(
        "gbuffer/fill.frag.glsl", {f"out_{it}": each for it, each in targets.items()}, lambda _: bindings
    )
    add_camera_pass(frame, "white G-buffer", mesh_pass, bindings, lambda: targets["depth"].clear(BACKGROUND_DEPTH, 0))
    return as_gbuffer(frame, targets)


@once_per_frame
def forward_light(frame: Frame) -> Bindings:
    """For a mesh pass that lights its own fragments."""
    return _own_light(frame, frame.traced_ambient(frame) or cached_light(frame))


def _own_light(frame: Frame, ambient: Bindings) -> Bindings:
    ambient |= Bindings(includes=("transparency/ambient.glsl",))
    return lamps_at_any_depth(frame) | traced_shadows(frame) | ambient | Bindings(defines={"HAS_LIGHTS": 1})


def camera_bindings(frame: Frame, always: Bindings) -> tuple[Callable[[Material], Bindings], Bindings]:
    """What each material needs in a pass that the camera sees, and all that this may read."""
    needs, is_for_eevee = {}, frame.settings.eevee_toon.enabled and Feature.BANDS_LIGHT in scene_features(frame)

    def wanted(material: Material) -> Feature:
        """EEVEE has bounced light only from a probe volume, and a ramp that was set without it is overrun by it."""
        is_unbounced = is_for_eevee and Feature.BANDS_LIGHT in material.features and not frame.scene.probe_volumes
        return material.features & ~(Feature.READS_LIGHT if is_unbounced else Feature.BANDS_LIGHT)

    if Feature.READS_LIGHT in scene_features(frame):
        in_use = reduce(operator.or_, map(wanted, frame.scene.geometry.materials))
        even = Bindings(defines={"EVEN_SHADOW_NOISE": 1})
        if Feature.BANDS_LIGHT in in_use:
            needs[Feature.BANDS_LIGHT] = _own_light(frame, open_sky(frame)) | even
        if Feature.READS_LIGHT in in_use:
            needs[Feature.READS_LIGHT] = forward_light(frame) | even
    if Feature.TRACES_RAYS in scene_features(frame):
        needs[Feature.TRACES_RAYS] = _node_rays(frame)
    if Feature.READS_DEPTH in scene_features(frame) and (is_for_eevee or not is_tracing(frame)):
        needs[Feature.READS_DEPTH] = Bindings(
            {"gbuffer_depth": _depth_prepass(frame)}, {"HAS_SCENE_DEPTH": 1}, ("ao/visibility.glsl",)
        )
        if is_for_eevee:
            thickness = Block.shared({"thickness": float(frame.scene.film.eevee_thickness)})
            needs[Feature.READS_DEPTH] |= Bindings({"occluders": thickness}, {"THIN_OCCLUDERS": 1})

    def of(material: Material) -> Bindings:
        bindings = reduce(operator.or_, (needs[each] for each in needs if each in wanted(material)), always)
        if "HAS_LIGHTS" in bindings.defines:
            bindings |= measured_tables(frame) if material.measured else Bindings()
            return bindings | Bindings(defines={"CLASSIC_MODELS": uses_classic_model(material)})
        return bindings

    if not needs and "HAS_LIGHTS" not in always.defines:
        return lambda _: always, always
    return of, reduce(operator.or_, needs.values(), always)


def _node_rays(frame: Frame) -> Bindings:
    if is_tracing(frame):
        return node_tables(frame)
    for material in frame.scene.geometry.materials if not frame.sample.is_draft else ():
        if Feature.NEEDS_BVH in material.features:
            problem = "its Bevel node, or Ambient Occlusion with Inside, does nothing while Traced Rays is off"
            frame.problems.warnings[f'Material "{material.name}": {problem}'] = None
    return Bindings()


def coverage(alpha_threshold: float) -> Bindings:
    """For material/coverage.glsl."""
    return Bindings({"params": Block.shared({"alpha_threshold": float(alpha_threshold)})})


def add_camera_pass(frame: Frame, name: str, mesh_pass: MeshPass, reads: Bindings, clear: Callable[[], None]) -> None:
    """Add a pass that draws what the camera sees, with a depth buffer of its own."""
    z_buffer = frame.texture("DEPTH_COMPONENT32F")

    def run() -> None:
        clear()
        z_buffer.clear(1.0)
        with device.target(mesh_pass.outputs, z_buffer):
            draw_meshes(frame, frame.view, camera_draw_list(frame), mesh_pass)

    frame.graph.add(name, reads.inputs.values(), [*mesh_pass.outputs.values(), z_buffer], run)


@once_per_frame
def _depth_prepass(frame: Frame) -> Texture:
    depth, bindings = frame.texture("RG32F"), coverage(OPAQUE_ONLY)
    mesh_pass = MeshPass("gbuffer/depth_only.frag.glsl", {"out_depth": depth}, lambda _: bindings)
    add_camera_pass(frame, "depth prepass", mesh_pass, bindings, lambda: depth.clear(BACKGROUND_DEPTH, 0))
    return depth


def blank_targets(frame: Frame, formats: dict[str, str]) -> tuple[dict[str, Texture], Bindings]:
    """For gbuffer/write.glsl: these targets and those that the scene's materials need, and its defines."""
    extras = {part: bool(scene_features(frame) & needed) for part, needed in (("gloss", GLOSS), ("scatter", SCATTER))}
    packed = ["geometry", "colors", *(part for part in extras if extras[part])]
    targets = {part: frame.texture(format) for part, format in (formats | dict.fromkeys(packed, "RGBA32UI")).items()}
    return targets, Bindings(defines={f"WRITES_{part.upper()}": is_written for part, is_written in extras.items()})


def as_gbuffer(frame: Frame, targets: dict[str, Texture]) -> GBuffer:
    inputs: Inputs = {"view": frame.view.block, **{f"gbuffer_{part}": each for part, each in targets.items()}}
    return GBuffer(targets["depth"], Bindings(inputs, feature_defines(scene_features(frame) & (GLOSS | SCATTER))))


def _fill(frame: Frame, name: str, alpha_threshold: float) -> GBuffer:
    targets, extras = blank_targets(frame, {"depth": "RG32F", "emission": "RGBA16F"})
    bindings_of, reads = camera_bindings(frame, coverage(alpha_threshold) | extras)
    mesh_pass = MeshPass("gbuffer/fill.frag.glsl", {f"out_{part}": each for part, each in targets.items()}, bindings_of)
    add_camera_pass(frame, name, mesh_pass, reads, lambda: targets["depth"].clear(BACKGROUND_DEPTH, 0))
    return as_gbuffer(frame, targets)
