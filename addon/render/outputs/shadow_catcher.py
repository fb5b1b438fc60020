"""Shadow catchers are lit twice: in the whole scene, and alone. The ratio of the two means is what they have caught."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...device import Texture
from ...scene.geometry import Flags, Geometry
from ...scene.scene import Scene
from .. import pipeline
from ..core.cache import Context, Keyed, cached
from ..core.constants import constant_texture
from ..core.frame import Frame
from ..core.graph import FrameGraph
from ..denoising.denoiser import Guides, denoise
from ..lights.sky import background
from ..optics import blurred
from ..passes.shadow_catchers import has_catchers, on_catchers
from .output import Output


@cached
def _catchers(context: Context, geometry: Keyed[Geometry]) -> Geometry:
    return geometry.value.only(geometry.value.having(Flags.SHADOW_CATCHER))


@cached
def _real_scene(context: Context, scene: Scene) -> Scene:
    """What the footage shows: the catchers, the world, and the lamps that are marked as catchers too."""
    geometry, chosen = scene.geometry, scene.geometry.having(Flags.SHADOW_CATCHER)
    # A move of another object, which changes nothing else, leaves the catchers and their caches as they are.
    arrays = (
        geometry.world_from_object,
        geometry.flags,
        geometry.colors,
        geometry.receiver_sets,
        geometry.blocker_sets,
    )
    key = (geometry.models, chosen.tobytes(), [it[chosen].tobytes() for it in (*arrays, *geometry.attributes.values())])
    lights = tuple(light for light in scene.lights if light.is_shadow_catcher)
    return replace(scene, geometry=_catchers(context, Keyed(key, geometry)), lights=lights, gi_freeze=None)


def _lit(frame: Frame) -> Texture:
    return blurred(frame, on_catchers(frame, pipeline.opaque_color(frame)))


def _alone(frame: Frame) -> Texture:
    image = constant_texture(frame, value=0)
    if has_catchers(frame.scene):
        image = pipeline.opaque_color(frame.variant("shadow catchers", _real_scene(frame, frame.scene)))
    return blurred(frame, on_catchers(frame, image, marks_background=True))


def _behind(frame: Frame) -> Texture:
    return blurred(frame, on_catchers(frame, background(frame)))


# Until it is resolved, it holds the catchers' light in the whole scene.
SHADOW_CATCHER = Output(
    "Shadow Catcher",
    "RGB",
    "COLOR",
    _lit,
    "cycles.use_pass_shadow_catcher",
    "What to multiply the footage by, for the shadows and the light that the shadow catchers receive",
    neutral=1.0,
)
_ALONE = Output("Catchers Alone", "RGBA", "COLOR", _alone)
_BEHIND = Output("Behind Catchers", "RGB", "COLOR", _behind)


def catcher_outputs(scene: Scene, wanted: Sequence[Output], image: Output) -> list[Output]:
    """What must be sampled beside the `wanted` outputs. The shadows go into `image` unless they have their own pass."""
    if SHADOW_CATCHER in wanted:
        return [_ALONE]
    if image not in wanted or not has_catchers(scene):
        return []
    return [SHADOW_CATCHER, _ALONE] if scene.film.is_transparent else [SHADOW_CATCHER, _ALONE, _BEHIND]


def denoised(graph: FrameGraph, means: Mapping[str, Texture]) -> dict[str, Texture]:
    """Means that give the same ratio without its noise. Our own filter darkens it less than Open Image Denoise."""
    reads = {"lit": means[SHADOW_CATCHER.name], "alone": means[_ALONE.name]}
    ratio, alone, result = (graph.texture(reads["lit"].size, "RGBA32F") for _ in range(3))
    guides = Guides(graph.texture(ratio.size), graph.texture(ratio.size))
    writes = {"out_ratio": ratio, "out_alone": alone, "out_albedo": guides.albedo, "out_normal": guides.normal}
    graph.draw("shadow catcher", "shadow_catcher/divide.frag.glsl", reads, writes)
    cleaned = denoise(graph, {"cleaned": ratio}, guides, prefers_oidn=False)
    graph.draw("shadow catcher", "shadow_catcher/limit.frag.glsl", cleaned | {"lit": ratio}, {"result": result})
    return {SHADOW_CATCHER.name: result, _ALONE.name: alone}


def resolve(graph: FrameGraph, means: Mapping[str, Texture], names: Sequence[str]) -> dict[str, Texture]:
    """The Shadow Catcher pass if it is among `names`, or else each of those images with the shadows in it."""
    reads = {"lit": means[SHADOW_CATCHER.name], "alone": means[_ALONE.name]}
    reads |= {"behind": means[_BEHIND.name]} if _BEHIND.name in means else {}
    results = {name: graph.texture(reads["lit"].size, "RGBA32F") for name in names}
    for name, result in results.items():
        defines = {"IS_PASS": name == SHADOW_CATCHER.name, "OPAQUE_FILM": "behind" in reads}
        inputs = reads | {"image": means[name]}
        graph.draw("shadow catcher", "shadow_catcher/resolve.frag.glsl", inputs, {"result": result}, defines=defines)
    return results
