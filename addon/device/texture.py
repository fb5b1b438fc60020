"""Textures, and a pool that lends their memory to short-lived ones."""

import itertools
import math
import re
import weakref
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import gpu
import numpy as np

from ..arrays import Floats
from ..errors import PenumbraError
from . import commands
from .lifetime import GpuResource
from .statistics import counters, texture_memory

type Storage = Any  # a GPUTexture
type Shape = tuple[tuple[int, ...], str, int]  # size, format and layers: textures of one shape can share memory
_serial_numbers = itertools.count()
_lending_pool: ContextVar["TexturePool | None"] = ContextVar("lending pool", default=None)


class _Allocation(GpuResource):
    """What passes from one texture to the next."""

    def __init__(self, storage: Storage, size: int = 0) -> None:
        self.storage = storage
        texture_memory.change(size)
        weakref.finalize(self, texture_memory.change, -size)


@cache
def _traits(format: str, dimensions: int, is_layered: bool) -> tuple[bool, bool, int, tuple[str, str]]:
    is_depth, is_integer = format.startswith("DEPTH"), format.endswith("UI")
    channels = 1 if is_depth else len("".join(re.findall("[RGBA]+", format)))
    shape = "3D" if dimensions == 3 else "2D_ARRAY" if is_layered else "2D"
    return is_depth, is_integer, channels, ("sampler", f"{'UINT' if is_integer else 'FLOAT'}_{shape}")


@cache
def _channel_bytes(format: str) -> int:
    return int(found[0]) // 8 if (found := re.search(r"\d\d", format)) else 1


class Texture:
    """A 2D, 2D array or 3D texture, allocated at first use. Row 0 is the bottom row.

    Float textures are filtered bilinearly and clamp at their edges; read integer and depth ones with texelFetch.
    """

    _allocation: _Allocation | None = None
    _lender: "weakref.ref[TexturePool] | None" = None

    def __init__(self, size: tuple[int, ...], format: str = "RGBA16F", layers: int = 0) -> None:
        self.size = size
        self.format = format
        self.layers = layers
        self.is_depth, self.is_integer, self.channels, self.kind = _traits(format, len(size), layers > 0)
        self.fingerprint = next(_serial_numbers)  # whoever knows that two textures hold the same may say so here

    def __del__(self) -> None:
        if self._lender and (pool := self._lender()):
            pool.reclaim(self)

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
        texture._allocation = _Allocation(storage)
        return texture

    @property
    def storage(self) -> Storage:
        return (self._allocation or self._borrow()).storage

    @property
    def shape(self) -> Shape:
        return self.size, self.format, self.layers

    @property
    def bytes(self) -> int:
        return math.prod(self.size) * max(self.layers, 1) * self.channels * _channel_bytes(self.format)

    @property
    def sampler_type(self) -> str:
        return self.kind[1]

    def clear(self, *value: float) -> None:
        """Fill with `value`, one number for each channel; with zeros if none is given."""
        format = "UINT" if self.is_integer else "FLOAT"
        commands.submit((commands.clear, (self.storage, format, value or (0,) * self.channels)))

    def read(self) -> Floats:
        """The texels as ([depth,] height, width, channels). This stalls the GPU: keep it out of the viewport."""
        assert self.format != "RGBA32UI", "Blender would return uninitialised memory"
        commands.flush()
        counters["read-backs"] += 1
        texels = np.array(self.storage.read())
        if texels.dtype == np.uint8 and not self.is_integer:
            texels = texels.astype(np.float32) / 255
        return texels.reshape(*((self.layers,) if self.layers else ()), *self.size[::-1], self.channels)

    def _borrow(self) -> _Allocation:
        if pool := _lending_pool.get():
            pool.lend(self)
            self._lender = weakref.ref(pool)
        return self._allocation or self._allocate(None)

    def _allocate(self, data: Any) -> _Allocation:
        format: Any = self.format
        try:
            storage = gpu.types.GPUTexture(self.size, layers=self.layers, format=format, data=data)
        except RuntimeError as error:
            sides = " x ".join(map(str, self.size))
            raise PenumbraError(f"The GPU could not allocate a {sides} texture: {error}") from error
        counters["texture bytes"] += self.bytes
        storage.filter_mode(not (self.is_integer or self.is_depth))
        self._allocation = _Allocation(storage, self.bytes)
        return self._allocation


@dataclass(frozen=True)
class Layer:
    """One layer of an array texture, or one slice of a 3D texture, to draw into."""

    texture: Texture
    index: int

    @property
    def is_integer(self) -> bool:
        return self.texture.is_integer


@dataclass(frozen=True)
class Image:
    """A texture bound for imageLoad and imageStore instead of sampling. Metal offers Python no atomics."""

    texture: Texture

    @property
    def kind(self) -> tuple[str, str]:
        return self.texture.format, self.texture.sampler_type

    @property
    def storage(self) -> Storage:
        return self.texture.storage


type Loan = tuple[Shape, _Allocation]


class TexturePool:
    """Lends memory to textures. What nobody borrowed between two calls of `trim` is freed."""

    def __init__(self) -> None:
        self._recent: defaultdict[Shape, list[_Allocation]] = defaultdict(list)
        self._idle: defaultdict[Shape, list[_Allocation]] = defaultdict(list)

    @contextmanager
    def lending(self) -> Iterator[None]:
        """In this block, any texture that needs memory borrows it, until it is reclaimed or deleted."""
        earlier = _lending_pool.set(self)
        try:
            yield
        finally:
            _lending_pool.reset(earlier)

    def lend(self, texture: Texture) -> None:
        shape = texture.shape
        if spare := self._recent[shape] or self._idle[shape]:
            texture._allocation = spare.pop()

    def reclaim(self, texture: Texture) -> None:
        if texture._allocation:
            self._recent[texture.shape].append(texture._allocation)
            texture._allocation = None

    def loans(self, textures: Iterable[Texture]) -> list[Loan]:
        """The memory that these textures have now."""
        return [(each.shape, each._allocation) for each in textures if each._allocation]

    def hold(self, loans: Iterable[Loan]) -> bool:
        """Whether all of this memory is spare. It then counts as borrowed lately."""
        for shape, memory in loans:
            if memory in self._idle[shape]:
                self._idle[shape].remove(memory)
                self._recent[shape].append(memory)
            elif memory not in self._recent[shape]:
                return False
        return True

    def renew(self, loan: Loan) -> Texture:
        """A new texture in the same memory, which must have been held."""
        shape, memory = loan
        self._recent[shape].remove(memory)
        texture = Texture(*shape)
        texture._allocation = memory
        return texture

    def trim(self) -> None:
        self._idle, self._recent = self._recent, defaultdict(list)

    def empty(self) -> None:
        self._idle.clear()
        self._recent.clear()
