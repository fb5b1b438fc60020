"""Textures, and a pool that lends their memory to short-lived ones."""

import itertools
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Self

import gpu
import numpy as np

from ..arrays import Floats
from ..errors import PenumbraError
from .lifetime import Holder
from .statistics import counters

type Storage = Any  # a GPUTexture
_serial_numbers = itertools.count()
_CHANNELS = re.compile(r"[RGBA]+")


class Texture(Holder):
    """A 2D, 2D array or 3D texture, allocated at first use. Row 0 is the bottom row.

    Float textures are filtered bilinearly and clamp at their edges; read integer and depth ones with texelFetch.
    """

    def __init__(self, size: tuple[int, ...], format: str = "RGBA16F", layers: int = 0) -> None:
        self.size = size
        self.format = format
        self.layers = layers
        self.is_depth = format.startswith("DEPTH")
        self.is_integer = format.endswith("UI")
        shape = "3D" if len(size) == 3 else "2D_ARRAY" if layers else "2D"
        self.sampler_type = f"{'UINT' if self.is_integer else 'FLOAT'}_{shape}"
        self.kind = ("sampler", self.sampler_type)
        self.fingerprint = next(_serial_numbers)  # whoever knows that two textures hold the same may say so here
        self._storage: Storage | None = None

    @classmethod
    def from_array(cls, pixels: Floats, format: str = "RGBA32F", layered: bool = False) -> Self:
        """Upload (height, width, channels), or (depth, height, width, channels) as a 3D or a layered texture."""
        size = pixels.shape[-2::-1]
        texture = cls(size[:2], format, size[2]) if layered else cls(size, format)
        flat = np.ascontiguousarray(pixels, dtype=np.float32).ravel()
        texture._allocate(gpu.types.Buffer("FLOAT", flat.size, flat))  # type: ignore[arg-type]
        return texture

    @classmethod
    def from_image(cls, image: Any) -> Self:
        """Blender's own texture of an Image data-block: scene-linear when sampled, with mipmaps, repeating."""
        storage: Storage = gpu.texture.from_image(image)
        storage.filter_mode(True)
        storage.extend_mode("REPEAT")
        # Mesa's software rasteriser filters anisotropically with a slow Gaussian, which also blurs magnified images.
        storage.anisotropic_filter(gpu.platform.device_type_get() != "SOFTWARE")
        texture = cls((storage.width, storage.height), storage.format)
        texture._storage = storage
        return texture

    @property
    def storage(self) -> Storage:
        return self._storage or self._allocate(None)

    @property
    def channels(self) -> int:
        return 1 if self.is_depth else len("".join(_CHANNELS.findall(self.format)))

    def clear(self, *value: float) -> None:
        """Fill with `value`, one number for each channel; with zeros if none is given."""
        self.storage.clear(format="UINT" if self.is_integer else "FLOAT", value=value or (0,) * self.channels)

    def read(self) -> Floats:
        """The texels as ([depth,] height, width, channels). This stalls the GPU: keep it out of the viewport."""
        texels = np.array(self.storage.read())
        if texels.dtype == np.uint8 and not self.is_integer:
            texels = texels.astype(np.float32) / 255
        return texels.reshape(*((self.layers,) if self.layers else ()), *self.size[::-1], self.channels)

    def _allocate(self, data: Any) -> Storage:
        format: Any = self.format
        try:
            storage = gpu.types.GPUTexture(self.size, layers=self.layers, format=format, data=data)
        except RuntimeError as error:
            size = " x ".join(map(str, self.size))
            raise PenumbraError(f"The GPU could not allocate a {size} texture: {error}") from error
        bits = int(found[0]) if (found := re.search(r"\d\d|8", self.format)) else 8
        counters["texture bytes"] += math.prod(self.size) * max(self.layers, 1) * self.channels * bits // 8
        storage.filter_mode(not (self.is_integer or self.is_depth))
        self._storage = storage
        return storage


@dataclass(frozen=True)
class Layer:
    """One layer of an array texture, or one slice of a 3D texture, to draw into."""

    texture: Texture
    index: int


@dataclass(frozen=True)
class Image:
    """A texture bound for imageLoad, imageStore and atomics instead of sampling."""

    texture: Texture

    @property
    def kind(self) -> tuple[str, str]:
        return self.texture.format, self.texture.sampler_type


class TexturePool(Holder):
    """Lends memory to textures. What nobody borrowed between two calls of `trim` is freed."""

    def __init__(self) -> None:
        self._recent: defaultdict[object, list[Storage]] = defaultdict(list)
        self._idle: defaultdict[object, list[Storage]] = defaultdict(list)

    def lend(self, texture: Texture) -> None:
        kind = (texture.size, texture.format, texture.layers)
        if spare := self._recent[kind] or self._idle[kind]:
            texture._storage = spare.pop()

    def reclaim(self, texture: Texture) -> None:
        if texture._storage is not None:
            self._recent[texture.size, texture.format, texture.layers].append(texture._storage)
            texture._storage = None

    def trim(self) -> None:
        self._idle, self._recent = self._recent, defaultdict(list)
