"""The sky's and the bounced light for materials that read their own light, such as those with Shader to RGB.

They pass it through ramps, which would turn noise into speckle. So it is traced and denoised before the first sample.
"""

from dataclasses import replace

from ...device import Texture
from ...scene.materials import Feature
from ..core.bindings import Bindings
from ..core.frame import Frame, once_per_image
from ..core.sampling import Sample
from ..core.view import View
from ..denoising.denoiser import denoise
from ..gi.lookup import open_sky
from ..passes.ambient import Sources
from ..passes.gbuffer import white_surfaces
from .integrator import is_path_traced, trace_light

NAME = "ambient light for materials"
MAX_SAMPLES = 64


def traced_ambient(frame: Frame) -> Bindings | None:
    """For transparency/ambient.glsl; None unless the frame is path traced."""
    if not is_path_traced(frame):
        return None
    return open_sky(frame) | Bindings(_irradiance(frame), {"TRACED_AMBIENT": 1})


@once_per_image
def _irradiance(frame: Frame) -> dict[str, Texture]:
    settings, count = frame.settings, min(frame.sample.count, MAX_SAMPLES)
    settings = replace(settings, ao=replace(settings.ao, enabled=False))  # it would need the G-buffer, which needs this

    def centred(sample: Sample) -> Frame:
        return replace(frame, settings=settings, view=View(frame.camera, frame.size, sample=sample), built={})

    surfaces, mean = white_surfaces(centred(Sample(0, count))), None
    for index in range(count):
        traced = trace_light(
            centred(Sample(index, count)), surfaces, ~Sources.LAMPS, lambda it: Feature.READS_LIGHT not in it.features
        )
        reads = {"latest_sample": traced.light.diffuse, "earlier_mean": mean or traced.light.diffuse}
        mean = frame.texture("RGBA32F")
        frame.graph.draw(NAME, "film/accumulate.frag.glsl", reads, {"mean": mean}, {"weight": 1 / (index + 1)})
    assert mean
    cleaned = denoise(frame.graph, {NAME: mean}, traced.guides, prefers_oidn=False)[NAME]
    kept = {"ambient_irradiance": Texture(frame.size), "ambient_depth": Texture(frame.size, "R32F")}
    for source, texture in zip((cleaned, surfaces.depth), kept.values(), strict=True):
        frame.graph.draw(NAME, "film/copy.frag.glsl", {"image": source}, {"color": texture})
    return kept
