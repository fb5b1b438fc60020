"""Film grain."""

from ...device import Block, Uniform
from ...settings.post.camera import FRAMES_PER_SEED, Grain
from .develop import Stage
from .film import Film


def stage(settings: Grain, film: Film, frame: int) -> Stage | None:
    if not settings.enabled:
        return None
    # A pixel that covers many grains shows their average: weaker noise, one pixel wide.
    size = settings.size / 1000
    cell = max(size, film.pixel[0]), max(size, film.pixel[1])
    values: dict[str, Uniform] = {
        "cell": cell,
        "strength": settings.strength * size / (cell[0] * cell[1]) ** 0.5,
        "chroma": float(settings.chroma),
        "pattern": frame + FRAMES_PER_SEED * settings.seed,
    }
    return Stage("grain/grain.glsl", {"grain": Block(values)})
