"""Compiled node trees."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..device import Texture
from ..settings import MaterialSettings


@dataclass(frozen=True, order=True)
class Attribute:
    """Data that a node reads from the geometry or the object, as a vec4. An empty name means the active one."""

    kind: str  # a key of the readers in sync/attributes/
    name: str = ""


@dataclass(frozen=True, eq=False)
class Grid:
    """One of a volume object's grids of voxels."""

    texture: Texture
    texture_from_object: Floats


MOST_MEASURED_BRDFS = 16  # in a scene: each takes 90 of a 3D texture's 2,048 slices


@dataclass(frozen=True, eq=False)
class MeasuredBrdf:
    """A table of reflectance, and the diffuse lobe and the two GGX lobes that were fitted to it, the sharper first."""

    values: Floats  # as formats/merl.py reads them
    albedos: Floats  # (views, 3), by the square root of the view's cosine
    diffuse: Floats
    f0s: Floats
    edges: Floats
    roughnesses: Floats


class Feature(Flag):
    """What a material needs beyond one diffuse and one specular lobe. Each name is also a define in GLSL."""

    SECOND_LOBE = auto()
    ANISOTROPY = auto()
    ROUGH_DIFFUSE = auto()
    SHEEN = auto()
    TRANSLUCENCY = auto()
    SUBSURFACE = auto()
    HAIR = auto()
    THIN_FILM = auto()
    MEASURED = auto()  # its BRDF is from a file
    CUT_OUT = auto()  # some of it may be fully transparent
    BLENDED = auto()  # some of it may be partly transparent
    REFRACTION = auto()
    TINTING = auto()  # its transparency may have a colour
    EMISSION = auto()
    DISPLACEMENT = auto()
    BUMP = auto()  # from the Displacement output
    PARALLAX = auto()
    RELIEF = auto()
    VOLUME = auto()
    TEXTURED_VOLUME = auto()  # it may differ from place to place
    GLOWING_VOLUME = auto()
    NO_SURFACE = auto()  # it is a volume alone
    READS_LIGHT = auto()  # it evaluates the scene's lights itself
    BANDS_LIGHT = auto()  # Shader to RGB feeds a ramp or a step, which was set under EEVEE's light
    READS_DEPTH = auto()  # it looks at the surfaces around it
    TRACES_RAYS = auto()  # its nodes send rays through the BVH
    NEEDS_BVH = auto()  # the depth buffer cannot stand in for some of those
    TOON_NODE = auto()  # it has a Penumbra Toon node
    BARYCENTRICS = auto()  # its triangles may not share vertices


_SHAPING = Feature.CUT_OUT | Feature.BLENDED | Feature.DISPLACEMENT | Feature.REFRACTION


@dataclass(frozen=True)
class NodeCode:
    """The shape of a node tree. Trees that differ only in their constants have equal code, and share shaders."""

    glsl: str
    features: Feature
    attributes: tuple[Attribute, ...] = ()
    object_attributes: tuple[Attribute, ...] = ()

    @classmethod
    def fixed(cls, surface: str) -> "NodeCode":
        """Code that is not from nodes: `surface` is the body of evaluate_surface()."""
        functions = (
            f"void evaluate_surface(ShadingPoint point, inout Surface surface) {{ {surface} }}",
            "vec3 evaluate_displacement(ShadingPoint point) { return vec3(0.0); }",
            "float evaluate_height(ShadingPoint point) { return 0.0; }",
            "vec2 height_range(ShadingPoint point) { return vec2(0.0); }",
            "Medium evaluate_volume(ShadingPoint point) { return clear_air(); }",
            "vec4 evaluate_aov(ShadingPoint point, int index) { return vec4(0.0); }",
        )
        return cls("\n".join(functions), Feature(0))


@dataclass(frozen=True, eq=False)
class Material:
    """A compiled material, world or light tree."""

    name: str
    code: NodeCode
    constants: Floats  # (n, 4): `material.constants` in GLSL
    textures: tuple[Texture, ...] = ()  # `texture0`, `texture1`...
    aovs: tuple[str, ...] = ()  # the names that evaluate_aov() numbers
    warnings: tuple[str, ...] = ()
    may_mirror: bool = False  # it may be bright and smooth enough to need traced reflections
    node_rays: int = 0  # how many its nodes trace at one point
    follows_frame: bool = False  # it has an image sequence
    settings: MaterialSettings = field(default_factory=MaterialSettings)
    measured: MeasuredBrdf | None = None
    pass_index: int = 0
    culls_back_faces: bool = False
    culls_back_faces_in_shadow: bool = False
    displacement_reach: float = 0.0
    sampler_fallback: Callable[[], "Material"] | None = (
        None  # the same with fewer samplers, for a pass that needs most of them
    )

    @property
    def features(self) -> Feature:
        return self.code.features

    def without_emission(self) -> "Material":
        """For a world: black, with a fog that still scatters but does not glow."""
        if Feature.VOLUME not in self.features:
            return Material(self.name, NodeCode.fixed(""), np.zeros((1, 4)))
        glsl = self.code.glsl.replace(" evaluate_surface(", " own_surface(").replace(
            " evaluate_volume(", " own_volume("
        )
        glsl += """
void evaluate_surface(ShadingPoint point, inout Surface surface) { }
Medium evaluate_volume(ShadingPoint point) { Medium own = own_volume(point); own.emission = vec3(0.0); return own; }
"""
        return replace(self, code=replace(self.code, glsl=glsl))

    @cached_property
    def variant(self) -> int:
        """Equal for two materials that the same shader can draw."""
        return hash((self.code, self.culls_back_faces, tuple(texture.kind for texture in self.textures)))

    @cached_property
    def casts_plain_shadow(self) -> bool:
        """Its nodes have no say in it."""
        return not (self.features & _SHAPING or self.culls_back_faces_in_shadow)

    @cached_property
    def tints_shadow(self) -> bool:
        return bool(self.features & (Feature.TINTING | Feature.REFRACTION))

    @cached_property
    def fingerprint(self) -> int:
        """Equal for two materials that draw alike."""
        textures = tuple(texture.fingerprint for texture in self.textures)
        drawing = (self.settings, self.pass_index, self.culls_back_faces, self.culls_back_faces_in_shadow)
        return hash((self.code, np.ascontiguousarray(self.constants).tobytes(), textures, drawing, self.measured))
