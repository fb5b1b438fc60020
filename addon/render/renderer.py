"""Renders images sample by sample, and keeps what can serve the next one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..arrays import Floats
from ..device import ShaderError, Texture, TexturePool, command_list, limits
from ..errors import PenumbraError
from ..scene.camera import Camera
from ..scene.geometry import Flags
from ..scene.materials import Feature
from ..scene.scene import Scene
from ..settings import Settings
from . import geometry, optics, pipeline
from .core.cache import Context, FrameCache, Problems
from .core.frame import Frame
from .core.graph import Footprint, FrameGraph
from .core.sampling import Sample
from .core.view import View
from .denoising.denoiser import Guides, denoise
from .optional_effects import OptionalEffects
from .outputs import COMBINED, OUTPUTS, Output, shadow_catcher
from .outputs.cryptomatte import Cryptomatte, subsamples
from .outputs.denoising import NOISY_IMAGE
from .outputs.parts import balanced
from .outputs.shadow_catcher import SHADOW_CATCHER
from .passes.gbuffer import gbuffer
from .path_tracing.integrator import is_path_traced
from .path_tracing.irradiance import traced_ambient
from .post import chain, history
from .post.plate import Plate
from .replay import Replay
from .style.lines import ink_for_mean, lay_over

# What hides a light from the lens; glass does not.
FLARE_DEPTH = Output("Flare Depth", "Z", "VALUE", lambda frame: gbuffer(frame).depth, is_averaged=False)
GUIDES = [
    Output("Guide Albedo", "RGB", "COLOR", lambda frame: pipeline.guides(frame).albedo),
    Output("Guide Normal", "XYZW", "VECTOR", lambda frame: pipeline.guides(frame).normal),
]


def post_outputs(settings: Settings) -> list[Output]:
    """What a picture needs, beside its colours, in order to be developed."""
    return [FLARE_DEPTH] if settings.flare.enabled and settings.flare.lights else []


class Picture:
    """An image in the making: for each output, the mean of the samples so far."""

    def __init__(self, size: tuple[int, int], samples: int, outputs: Sequence[Output] = (COMBINED,)) -> None:
        if max(size) > limits().texture_size:
            raise PenumbraError(f"The image is {size[0]} x {size[1]}; this GPU takes {limits().texture_size} a side")
        self.size = size
        self.samples = samples
        self.samples_done = 0
        divisors = [OUTPUTS[output.divisor] for output in outputs if output.divisor]
        self.mattes: list[Output] = [each for each in outputs if isinstance(each, Cryptomatte)]  # sampled apart
        self.outputs = [each for each in dict.fromkeys([*outputs, *divisors]) if each not in self.mattes]
        self.catching: list[Output] = []  # what shadow catchers need besides
        self.means: dict[str, Texture] = {}
        self.denoised: dict[str, Texture] = {}  # of the noisy means
        self.ink: Texture | None = None  # lines that have yet to go over Combined, which they do when it is done
        self.resolved: dict[str, Texture] = {}  # with what the shadow catchers have caught
        self.developed: Texture | None = None  # Combined after the post chain, if that does anything

    @property
    def is_done(self) -> bool:
        return self.samples_done >= self.samples

    @property
    def image(self) -> Texture:
        return self.developed or self.best(COMBINED)

    def best(self, output: Output) -> Texture:
        """Its mean, with all that has been done to that since."""
        return self.resolved.get(output.name) or self.denoised.get(output.name) or self.means[output.name]

    def read(self, output: Output) -> Floats:
        """(height, width, channels), bottom row first."""
        pixels = output.pixels(self.image if output == COMBINED else self.best(output))
        return divided(pixels, self.read(OUTPUTS[output.divisor])) if output.divisor else pixels


def divided(light: Floats, color: Floats) -> Floats:
    return np.asarray(np.divide(light, color, out=np.zeros_like(light), where=color > 1e-6))


class Renderer:
    """It belongs to one GPU context."""

    def __init__(self, replays: bool = False) -> None:
        """With `replays` it keeps frame buffers from one draft to the next, so its context must outlive it."""
        self.pool = TexturePool()
        self._is_interactive = replays
        self._replay = Replay(self.pool) if replays else None
        self.cache = FrameCache()
        self.problems = Problems()
        self._optional_effects = OptionalEffects()
        self.timings: dict[str, float] | None = None  # set it to {} to collect the seconds of each pass
        self.footprint: Footprint | None = None  # set it to collect what the passes need

    def frame(self, scene: Scene, camera: Camera, settings: Settings, view: View) -> Frame:
        graph = FrameGraph(self.pool, self.timings)
        return Frame(graph, self.cache, self.problems, scene, settings, camera, view, traced_ambient)

    def with_working_effects[T](self, settings: Settings, work: Callable[[Settings], T]) -> T:
        """What `work` returns. If an effect's shader fails, it is tried again without, and `problems` says so."""
        return self._optional_effects.run(settings, self.problems, partial(self._attempt, work))

    def _attempt[T](self, work: Callable[[Settings], T], settings: Settings) -> T:
        errors = dict(self.problems.errors)
        try:
            return work(settings)
        except ShaderError:
            self.problems.errors = errors  # materials were blamed for their pass's fault
            self.cache = FrameCache()  # it may hold textures whose passes never ran
            if self._replay:
                self._replay.forget()
            raise

    def forget_materials(self) -> None:
        """Drop all that may have been drawn with stand-ins, or left half done. The meshes stay on the GPU."""
        self.cache = self.cache.only(geometry.__name__)
        if self._replay:
            self._replay.forget()

    def add_sample(
        self,
        picture: Picture,
        scene: Scene,
        camera: Camera,
        settings: Settings,
        still: tuple[Scene, Camera] | None = None,
    ) -> None:
        """`still` is what the outputs that are not averaged show, if the samples are taken at other times."""
        while picture.resolved:
            self.pool.reclaim(picture.resolved.popitem()[1])
        self.with_working_effects(settings, partial(self._add_sample, picture, scene, camera, still))
        if GUIDES[0].name in picture.means and (picture.is_done or self._is_interactive):
            self.with_working_effects(settings, partial(self._denoise, picture, scene))
        if picture.is_done:
            self._lay_ink(picture)
        if picture.catching:
            self._resolve_catchers(picture)
        if picture.is_done:
            self.pool.trim()

    def _lay_ink(self, picture: Picture) -> None:
        if picture.ink:
            graph, bare = FrameGraph(self.pool, self.timings), picture.best(COMBINED)
            inked, picture.ink = lay_over(graph, picture.ink, bare), None
            graph.execute([inked])
            (picture.denoised if COMBINED.name in picture.denoised else picture.means)[COMBINED.name] = inked
            self.pool.reclaim(bare)

    def _add_sample(
        self, picture: Picture, scene: Scene, camera: Camera, still: tuple[Scene, Camera] | None, settings: Settings
    ) -> None:
        sample = Sample(picture.samples_done, picture.samples)
        frame = self._sample_frame(scene, camera, settings, picture.size, sample)
        if sample.index == 0:
            picture.catching = shadow_catcher.catcher_outputs(scene, picture.outputs, COMBINED)
        outputs = [*picture.outputs, *picture.catching]
        is_shared = sample.is_draft and still is None
        is_noisy = is_path_traced(frame) and settings.gi.denoise and any(each.is_noisy for each in picture.outputs)
        with self.pool.lending(), command_list():  # caches are also filled while the graph is being built
            if self._replay and is_shared and self.timings is None:
                picture.means = self._replay.means(frame, outputs, lambda it: self._accumulate(picture, it, outputs))
            else:
                if self._replay:
                    self._replay.forget()
                averaged = [each for each in outputs if each.is_averaged or is_shared]
                self._accumulate(picture, frame, averaged + GUIDES if is_noisy else averaged)
            for moved, eye, part in subsamples(scene, camera, settings, sample) if picture.mattes else ():
                frame = self._sample_frame(moved, eye, settings, picture.size, part)
                self._accumulate(picture, frame if moved is scene else frame.variant("mattes", moved), picture.mattes)
            if sample.index == 0 and not is_shared:
                scene, camera = still or (scene, camera)
                centred = self.frame(scene, camera, settings, View(camera, picture.size))
                self._accumulate(picture, centred, [each for each in picture.outputs if not each.is_averaged])
        picture.samples_done += 1

    def _denoise(self, picture: Picture, scene: Scene, settings: Settings) -> None:
        while picture.denoised:
            self.pool.reclaim(picture.denoised.popitem()[1])
        if not settings.gi.denoise:
            return
        graph, guides = FrameGraph(self.pool, self.timings), Guides(*(picture.means[each.name] for each in GUIDES))
        noisy = {each.name: picture.means[each.name] for each in picture.outputs if each.is_noisy}
        prefers_oidn = settings.gi.denoiser == "OIDN" and not self._is_interactive
        denoised = denoise(graph, noisy, guides, prefers_oidn)
        denoised |= shadow_catcher.denoised(graph, picture.means) if picture.catching else {}
        has_glass = Feature.REFRACTION in scene.geometry.models.features
        denoised |= balanced(Context(graph, self.cache, self.problems), noisy, denoised, has_glass)
        graph.execute(denoised.values())
        picture.denoised = denoised

    def _resolve_catchers(self, picture: Picture) -> None:
        images = [SHADOW_CATCHER] if SHADOW_CATCHER in picture.outputs else [COMBINED, NOISY_IMAGE]
        graph, names = FrameGraph(self.pool, self.timings), [each.name for each in images if each in picture.outputs]
        resolved = shadow_catcher.resolve(graph, picture.means | picture.denoised, names)
        graph.execute(resolved.values())
        picture.resolved = resolved

    def develop(
        self,
        picture: Picture,
        scene: Scene,
        camera: Camera,
        settings: Settings,
        past: history.History | None,
        frame: int,
        working_space: str,
    ) -> None:
        """Take the samples so far through the post chain."""
        if picture.developed:
            self.pool.reclaim(picture.developed)
        picture.developed = None
        if chain.is_idle(settings) and not picture.ink:
            return
        color, film = picture.best(COMBINED), optics.film_of(camera, picture.size)
        depth = picture.means.get(FLARE_DEPTH.name)
        lights = [seen for light in scene.lights if (seen := optics.flare_light(light, camera, film))] if depth else []
        has_holes = bool(scene.geometry.having(Flags.HOLDOUT | Flags.SHADOW_CATCHER).any())
        is_transparent = scene.film.is_transparent or has_holes
        plate = Plate(color, film, frame, is_transparent, working_space=working_space)
        plate = replace(plate, depth=depth, aperture=camera.lens.aperture, lights=lights)
        result = self.with_working_effects(settings, partial(self._post_chain, plate, picture.ink, past))
        picture.developed = None if result is color else result

    def _post_chain(
        self, plate: Plate, ink: Texture | None, past: history.History | None, settings: Settings
    ) -> Texture:
        graph = FrameGraph(self.pool, self.timings)
        plate = replace(plate, color=lay_over(graph, ink, plate.color)) if ink else plate
        result = chain.add(graph, plate, settings, past)
        graph.execute([result])
        return result

    def release(self, picture: Picture) -> None:
        """Let later pictures use its memory."""
        stages = (picture.means, picture.denoised, picture.resolved)
        for texture in filter(None, (*(each for stage in stages for each in stage.values()), picture.developed)):
            self.pool.reclaim(texture)

    def _sample_frame(
        self, scene: Scene, camera: Camera, settings: Settings, size: tuple[int, int], sample: Sample
    ) -> Frame:
        offset_x, offset_y = sample.pixel_offset(scene.film.filter_size).tolist()
        jittered = optics.sample_camera(camera, settings, sample).cropped(offset_x / size[0], offset_y / size[1], 1, 1)
        return self.frame(scene, camera, settings, View(jittered, size, sample=sample))

    def _accumulate(self, picture: Picture, frame: Frame, outputs: list[Output]) -> dict[str, Texture]:
        means = {output.name: output.accumulate(frame, picture.means.get(output.name)) for output in outputs}
        if COMBINED in outputs:
            picture.ink = ink_for_mean(frame)
        if self.footprint:
            frame.graph.measure(means.values(), self.footprint)
        frame.graph.execute(means.values())
        for name in means.keys() & picture.means.keys():
            self.pool.reclaim(picture.means[name])
        picture.means |= means
        return means
