"""Leaves out an effect whose shader the driver refuses, so that the rest still renders."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import attrgetter

from ..device import ShaderError
from ..settings import Settings
from ..settings.declaration import Section, declarations
from ..settings.overrides import replaced
from ..settings.post import AFTER_SAMPLING
from .core.frame import Problems


@dataclass(frozen=True)
class Effect:
    section: str  # of the settings
    files: tuple[str, ...]  # how the names of its GLSL files start
    switch: str = "enabled"
    off: object = False

    @property
    def label(self) -> str:
        """As its panel or its checkbox has it."""
        section = declarations(Settings)[self.section]
        assert isinstance(section, Section)
        return section.label if self.switch in ("enabled", "curve") else declarations(section.group)[self.switch].label

    def is_on(self, settings: Settings) -> bool:
        return bool(attrgetter(f"{self.section}.{self.switch}")(settings) != self.off)

    def turned_off(self, settings: Settings) -> Settings:
        return replaced(settings, f"{self.section}.{self.switch}", self.off)


_GLOW = ("post/add", "post/downsample", "post/glow")
# Where several would do, the first is left out: so those that a picture misses least come first.
_LISTED = (
    Effect("sampling", ("antialias/",), "smooth_draft"),
    Effect("trails", ("trails/", "post/tile_", "motion_vectors/", *_GLOW)),
    Effect("flare", ("flare/", *_GLOW)),
    Effect("bloom", ("bloom/", *_GLOW)),
    Effect("exposure", ("exposure/", "post/downsample")),
    Effect("grade", ("grade/",)),
    Effect("tone", ("tone/",), "curve", "NONE"),
    Effect("motion_blur", ("motion_blur/", "motion_vectors/", "post/tile_")),
    Effect("dof", ("dof/", "post/tile_")),
    Effect("ao", ("ao/",)),
    Effect("gi", ("denoising/",), "denoise"),
    Effect("rays", ("rays/", "bvh/", "path_tracing/", "transparency/guides")),
    Effect("reflections", ("ssr/", "hiz/", "pyramid/")),
    Effect("lines", ("lines/", "strokes/")),
    Effect("toon", ("toon/",)),
    Effect("volumes", ("volumes/", "media/")),
    Effect("gi", ("gi/", "voxels/", "probes/", "lpv/", "rsm/", "lib/barrier")),
    Effect("shadows", ("shadows/",)),
)
# Any other effect of the post chain has its shaders in the folder of its name.
_UNLISTED = [name for name in AFTER_SAMPLING if name not in {each.section for each in _LISTED}]
EFFECTS = (*(Effect(name, (f"{name}/",)) for name in _UNLISTED), *_LISTED)


class OptionalEffects:
    """An effect stays out until one of its own settings changes."""

    def __init__(self) -> None:
        self._left_out: dict[Effect, tuple[object, str]] = {}  # its settings at the time, and the message

    def run[T](self, settings: Settings, problems: Problems, work: Callable[[Settings], T]) -> T:
        """What `work` returns for `settings`, less the effects that fail. Each of those is named in `problems`.

        `work` must clean up after a ShaderError, as it is then called again.
        """
        for effect, (values, message) in self._left_out.items():
            if getattr(settings, effect.section) == values:
                settings, problems.errors[message] = effect.turned_off(settings), None
        try:
            return work(settings)
        except ShaderError as error:
            return self._without_culprits(settings, problems, work, error)

    def _without_culprits[T](
        self, settings: Settings, problems: Problems, work: Callable[[Settings], T], error: ShaderError
    ) -> T:
        for effects in _suspects(error, settings):
            reduced = settings
            for effect in effects:
                reduced = effect.turned_off(reduced)
            try:
                result = work(reduced)
            except ShaderError as another:
                if another.shader == error.shader:
                    continue
                result = self._without_culprits(reduced, problems, work, another)
            for effect in effects:
                message = f"{effect.label} is left out. {error}"
                self._left_out[effect], problems.errors[message] = (getattr(settings, effect.section), message), None
            return result
        raise error


def _suspects(error: ShaderError, settings: Settings) -> Iterator[list[Effect]]:
    """What to try without: each effect that the shader belongs to, then all of them; then those that it includes."""
    active = [each for each in EFFECTS if each.is_on(settings)]
    owners = [each for each in active if error.shader.startswith(each.files)]
    included = [each for each in active if each not in owners and any(f.startswith(each.files) for f in error.files)]
    for group in (owners, included):
        yield from ([each] for each in group)
        if len(group) > 1:
            yield group
