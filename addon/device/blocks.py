"""Uniform blocks whose std140 layout follows from the Python values in them."""

import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import gpu
import numpy as np

from ..arrays import Floats, Ints
from .lifetime import GpuResource

MAX_SHARED = 2048
_PLAIN_TYPES = frozenset((float, int, bool, tuple))


@dataclass(frozen=True)
class Rows:
    """An (n, 4) array, which GLSL sees as vec4[n]."""

    values: Floats


# A Python float is a GLSL float; an int or a bool is an int. Likewise for sequences of 2 to 4.
# A 4x4 array is a mat4 that multiplies a column vector, as in NumPy.
type Uniform = float | int | Sequence[float] | Floats | Ints | Rows


type _Field = tuple[int, str, bytes]  # alignment, declaration, data


def _field(name: str, value: Uniform) -> _Field:
    if isinstance(value, float):
        return 4, f"float {name};", struct.pack("f", value)
    if isinstance(value, int):
        return 4, f"int {name};", struct.pack("i", value)
    if isinstance(value, Rows):
        return 16, f"vec4 {name}[{len(value.values)}];", value.values.astype(np.float32).tobytes()
    array = np.asarray(value)
    if array.ndim == 2:
        return 16, f"mat4 {name};", array.astype(np.float32).tobytes("F")
    is_float = array.dtype.kind == "f"
    data = array.astype(np.float32 if is_float else np.int32).tobytes()
    if array.ndim == 0:
        return 4, f"{'float' if is_float else 'int'} {name};", data
    return 8 if array.size == 2 else 16, f"{'' if is_float else 'i'}vec{array.size} {name};", data


class Block(GpuResource):
    """Named values for a shader. Bound under the name `view`, GLSL reads them as `view.name`."""

    _shared: ClassVar[dict[str, "Block"]] = {}

    def __init__(self, values: Mapping[str, Uniform]) -> None:
        # Small fields first: nothing then lands in the tail of a vec3, where std140 and Metal disagree.
        fields = sorted([_field(name, value) for name, value in values.items()])
        self.kind = ("block", " ".join([declaration for _, declaration, _ in fields]))
        self._data = bytearray()
        for alignment, _, data in fields:
            self._data += bytes(-len(self._data) % alignment) + data
        self._data += bytes(-len(self._data) % 16)

    @classmethod
    def shared(cls, values: Mapping[str, Uniform]) -> "Block":
        """For values that recur from frame to frame: the same block as before, if they are plain numbers."""
        if not _PLAIN_TYPES.issuperset(map(type, values.values())):
            return cls(values)
        key = repr(values)  # unlike equality, it tells 1 from 1.0
        if len(cls._shared) > MAX_SHARED:
            cls._shared.clear()
        return cls._shared.get(key) or cls._shared.setdefault(key, cls(values))

    @cached_property
    def storage(self) -> Any:
        return gpu.types.GPUUniformBuf(self._data)  # type: ignore[arg-type]
