"""Reads layers of image files as linear light, and writes them back with everything else as it was."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import OpenImageIO as oiio

from ..arrays import Floats
from ..errors import PenumbraError
from . import color_spaces
from .color_spaces import REC709, SRGB
from .image_layers import Layer, layers_of
from .safe_write import replacing

WRITABLE = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".tif": "tiff", ".tiff": "tiff", ".exr": "openexr"}
_LOSSY_COMPRESSIONS = ("dwaa", "dwab", "b44", "b44a", "pxr24")
_PHOTO_METADATA = ("Orientation", "PixelAspectRatio", "XResolution", "YResolution", "ResolutionUnit", "Artist",
                   "Copyright", "DateTime", "Make", "Model")  # fmt: skip


@dataclass(frozen=True)
class Window:
    """A rectangle of pixels. y counts downward."""

    x: int
    y: int
    width: int
    height: int

    def union(self, other: Self) -> "Window":
        x, y = min(self.x, other.x), min(self.y, other.y)
        right = max(self.x + self.width, other.x + other.width)
        return Window(x, y, right - x, max(self.y + self.height, other.y + other.height) - y)


def reframed(pixels: Floats, source: Window, target: Window) -> Floats:
    """`pixels`, which fill `source`, cropped and padded with zeros to fill `target`."""
    if source == target:
        return pixels
    both = source.union(target)
    canvas = np.zeros((both.height, both.width, pixels.shape[2]), np.float32)
    canvas[source.y - both.y :, source.x - both.x :][: source.height, : source.width] = pixels
    return canvas[target.y - both.y :, target.x - both.x :][: target.height, : target.width]


def _first_line(message: str) -> str:
    return next(iter(message.strip().splitlines()), "no reason given")


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    """An ImageInput that leaves straight alpha straight. Its failures give their cause alone."""
    if not path.is_file():
        raise PenumbraError("it is a folder" if path.is_dir() else "there is no such file")
    hints = oiio.ImageSpec()
    hints.attribute("oiio:UnassociatedAlpha", 1)
    file = oiio.ImageInput.open(str(path), hints)
    if file is None:
        raise PenumbraError(f"it is truncated or not an image ({_first_line(oiio.geterror())})")
    try:
        yield file
    finally:
        file.close()


def read_channels(file: Any, part: int, begin: int, end: int) -> Floats:
    pixels: Floats | None = file.read_image(part, 0, begin, end, oiio.FLOAT)
    if pixels is None or file.has_error:
        raise PenumbraError(f"it is truncated or damaged ({_first_line(file.geterror())})")
    return pixels


def _repaired(pixels: Floats) -> Floats:
    """Each NaN or infinite value becomes the mean of its sound neighbours."""
    rows, columns, channels = np.nonzero(~np.isfinite(pixels))
    if len(rows):
        padded = np.pad(pixels, ((1, 1), (1, 1), (0, 0)), constant_values=np.nan)
        around = np.stack([padded[rows + y, columns + x, channels] for y in range(3) for x in range(3)])
        is_sound = np.isfinite(around)
        pixels[rows, columns, channels] = np.where(is_sound, around / np.maximum(is_sound.sum(0), 1), 0).sum(0)
    return pixels


def _straight(rgba: Floats) -> Floats:
    return rgba[..., :3] / np.where(rgba[..., 3:] > 0, rgba[..., 3:], 1)


class ImageFile:
    """`space` names the file's colour space; by default that is sRGB for integers and what a float file says it is."""

    def __init__(self, path: Path, space: str | None = None) -> None:
        self.path = path
        self._specs: list[Any] = []
        with self._opened() as file:
            self._is_exr = file.format_name() == "openexr"
            while file.seek_subimage(len(self._specs), 0) and (self._is_exr or not self._specs):
                self._specs.append(oiio.ImageSpec(file.spec()))
            if any(spec.deep or spec.depth > 1 for spec in self._specs):
                raise PenumbraError("it is a deep or volume image; flatten it first")
        first = self._specs[0]
        self.layers = layers_of(self._specs)
        self.display_window = Window(first.full_x, first.full_y, first.full_width, first.full_height)
        self.pixel_aspect = float(first.get_float_attribute("PixelAspectRatio", 1.0)) if self._is_exr else 1.0
        self._is_float = first.format.basetype in (oiio.HALF, oiio.FLOAT, oiio.DOUBLE)
        stated = first.get_string_attribute("colorInteropID")
        known = color_spaces.canonical_name(stated) if stated.startswith("lin_") else None
        self._space = space or ((known or REC709) if self._is_float else SRGB)

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        try:
            with opened(self.path) as file:
                yield file
        except PenumbraError as error:
            raise PenumbraError(f"Cannot read {self.path}: {error}") from error

    def data_window(self, layer: Layer) -> Window:
        spec = self._specs[layer.part]
        return Window(spec.x, spec.y, spec.width, spec.height)

    def read(self, layer: Layer, channels: Sequence[int], window: Window) -> Floats:
        """Channels of a layer as they are stored, and 0 outside its data window."""
        with self._opened() as file:
            pixels = read_channels(file, layer.part, min(channels), max(channels) + 1)
        return reframed(pixels[..., np.subtract(channels, min(channels))], self.data_window(layer), window)

    def read_light(self, layer: Layer, window: Window) -> Floats:
        """A colour layer as finite, premultiplied RGBA in linear Rec.709."""
        stored = _repaired(self.read(layer, layer.pick("color"), self.data_window(layer)))
        rgba = np.ones((*stored.shape[:2], 4), np.float32)
        rgba[..., :3] = stored[..., : 3 if stored.shape[2] >= 3 else 1]
        if "a" in layer.channels:
            rgba[..., 3] = stored[..., -1]
        is_straight = self._specs[layer.part].get_int_attribute("oiio:UnassociatedAlpha")
        if self._space != REC709 or is_straight:
            light = color_spaces.convert(rgba[..., :3] if is_straight else _straight(rgba), self._space, REC709)
            rgba[..., :3] = light * (rgba[..., 3:] if is_straight else np.where(rgba[..., 3:] > 0, rgba[..., 3:], 1))
        return reframed(rgba, self.data_window(layer), window)

    def write(self, path: Path, results: Sequence[tuple[Layer, Floats, Window]], bits: int | None = None) -> None:
        """Write this file anew with `results`, as `read_light` gives them, in place of their layers.

        Only an EXR has room for other layers; any other file gets the first result, in the display window.
        """
        if self._is_exr and path.suffix.lower() == ".exr" and "r" in results[0][0].channels:
            self._rewrite_exr(path, results, bits)
            return
        layer, light, window = results[0]
        first = self._specs[0]
        metadata = {} if self._is_exr else {name: first.getattribute(name) for name in _PHOTO_METADATA}
        is_deep = first.format.size() > 1 and not (self._is_float and path.suffix.lower() == ".png")
        light = reframed(light, window, self.display_window)[..., : 4 if "a" in layer.channels else 3]
        write_image(path, light, bits or (16 if is_deep else 8), metadata)

    def _rewrite_exr(self, path: Path, results: Sequence[tuple[Layer, Floats, Window]], bits: int | None) -> None:
        specs = [oiio.ImageSpec(spec) for spec in self._specs]
        changed: dict[int, Floats] = {}
        for layer, light, window in results:
            if layer.part not in changed:
                with self._opened() as source:
                    changed[layer.part] = read_channels(source, layer.part, 0, specs[layer.part].nchannels)
            rgba = reframed(light, window, self.data_window(layer))
            rgba = np.dstack([color_spaces.convert(rgba[..., :3], REC709, self._space), rgba[..., 3]])
            _replace_channels(specs[layer.part], changed[layer.part], layer.pick("color"), rgba, bits)
        with _output(path, specs) as file, opened(self.path) as source:
            for part, spec in enumerate(specs):
                _check(file, path, part == 0 or file.open(str(path), spec, "AppendSubimage"))
                source.seek_subimage(part, 0)
                _check(file, path, file.write_image(changed[part]) if part in changed else file.copy_image(source))


def _replace_channels(spec: Any, pixels: Floats, channels: list[int], rgba: Floats, bits: int | None) -> None:
    formats = [spec.channelformat(index) for index in range(spec.nchannels)]
    for index, values in zip(channels, np.moveaxis(rgba, 2, 0), strict=False):
        formats[index] = oiio.TypeDesc("float" if bits == 32 else "half") if bits else formats[index]
        pixels[..., index] = values.clip(-65504, 65504) if formats[index] == oiio.TypeHalf else values
    spec.channelformats = tuple(formats)
    spec.erase_attribute("textureformat")  # its smaller levels would be out of date
    spec.erase_attribute("openexr:levelmode")
    if spec.get_string_attribute("compression").partition(":")[0] in _LOSSY_COMPRESSIONS:
        spec.attribute("compression", "zip")  # or the part's other channels would change


def _check(file: Any, path: Path, is_done: bool) -> None:
    if not is_done:
        raise PenumbraError(f"Cannot write {path}: {_first_line(file.geterror())}")


@contextmanager
def _output(path: Path, specs: list[Any]) -> Iterator[Any]:
    with replacing(path) as draft:
        draft.touch()  # the system names the cause of a failure better
        file = oiio.ImageOutput.create(WRITABLE[path.suffix.lower()])
        try:
            _check(file, path, file.open(str(draft), tuple(specs) if len(specs) > 1 else specs[0]))
            yield file
        finally:
            is_closed = file.close()
        _check(file, path, is_closed)


def has_straight_alpha(path: Path, bits: int | None) -> bool:
    """Whether `write_image` divides such a file's colours by alpha."""
    kind = WRITABLE[path.suffix.lower()]
    return kind == "png" or (kind == "tiff" and bits != 32)


def write_image(path: Path, light: Floats, bits: int, metadata: dict[str, Any] | None = None) -> None:
    """Write linear RGB or premultiplied RGBA: as it is to an EXR or a 32-bit TIFF, and otherwise encoded as sRGB."""
    kind = WRITABLE[path.suffix.lower()]
    pixels = light[..., :3] if kind == "jpeg" else light
    is_float = kind == "openexr" or (kind == "tiff" and bits == 32)
    if is_float:
        format = "float" if bits == 32 else "half"
        pixels = pixels if bits == 32 else pixels.clip(-65504, 65504)
    else:
        format = "uint8" if bits == 8 or kind == "jpeg" else "uint16"
        color = _straight(pixels) if pixels.shape[2] == 4 else pixels
        pixels = np.dstack([color_spaces.srgb_from_linear(color.clip(0, 1)), pixels[..., 3:]])
    spec = oiio.ImageSpec(pixels.shape[1], pixels.shape[0], pixels.shape[2], format)
    for name, value in (metadata or {}).items():
        if value is not None:
            spec.attribute(name, value)
    spec.attribute("oiio:ColorSpace", "lin_rec709_scene" if is_float else "srgb_rec709_scene")
    spec.attribute("oiio:UnassociatedAlpha", int(not is_float))
    if kind == "jpeg":
        spec.attribute("compression", "jpeg:95")
    with _output(path, [spec]) as file:
        _check(file, path, file.write_image(np.ascontiguousarray(pixels, np.float32)))
