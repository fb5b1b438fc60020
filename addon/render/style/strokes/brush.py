"""The image that strokes are painted with."""

from pathlib import Path

import numpy as np

from ....arrays import Floats
from ....device import Texture
from ....errors import PenumbraError
from ....formats.image_files import ImageFile
from ....settings.style.lines import Kind
from ...core.cache import Context, cached
from ...core.frame import Frame
from ..pen import widths_at
from ..sheet import Sheet

STRETCHED_LENGTH = 400  # pixels at 1080p: of a typical stroke, to which a stretched brush is filtered


def brush(frame: Frame) -> Texture | None:
    style = frame.settings.lines.strokes.in_effect
    if not style.brush:
        return None
    path = Path(style.brush)
    try:
        changed = path.stat().st_mtime_ns
    except OSError as error:
        raise PenumbraError(f"Cannot read the strokes' brush {path}: {error.strerror}") from error
    drawn = np.array([kind for kind in Kind if frame.settings.lines.kinds[kind].enabled] or [Kind.SILHOUETTE])
    width = float(widths_at(frame, drawn, frame.settings.lines.full_width_distance).max())
    size = (round(Sheet.of(frame).pixels(style.brush_length or STRETCHED_LENGTH)) + 1, round(2 * width) + 2)
    return _texture(frame, path, changed, size)


@cached
def _texture(context: Context, path: Path, changed: int, size: tuple[int, int]) -> Texture:
    return Texture.from_array(_read(path, size), "R16F")


def _read(path: Path, size: tuple[int, int]) -> Floats:
    """Its ink, shrunk to about `size`: a texture from Python has no mipmaps."""
    file = ImageFile(path)
    rgba = file.read_light(file.layers[0], file.display_window)[::-1].clip(0, 1)
    ink = rgba[..., 3] if rgba[..., 3].min() < 1 else 1 - rgba[..., :3].mean(axis=2) ** (1 / 2.2)
    for axis, wanted in enumerate(size[::-1]):
        starts = np.unique(np.arange(wanted) * ink.shape[axis] // wanted)
        counts = np.diff(starts, append=ink.shape[axis])
        ink = np.add.reduceat(ink, starts, axis=axis) / np.expand_dims(counts, 1 - axis)
    return np.asarray(ink[..., None])
