"""Shader programs. A program's interface is derived from what is bound to it, and it compiles on first use."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import gpu

from ..errors import PenumbraError
from .blocks import Block
from .includes import expand
from .lifetime import Holder
from .statistics import counters
from .texture import Image, Layer, Texture

type Defines = Mapping[str, int]
type Inputs = Mapping[str, Texture | Image | Block]
type Outputs = Mapping[str, Texture | Layer]
type Kinds = tuple[tuple[str, tuple[str, str]], ...]  # each input's name, and how it is declared
type Pairs = tuple[tuple[str, str], ...]

MOST_CACHED_PROGRAMS = 1024


class ShaderError(PenumbraError):
    pass


@dataclass(frozen=True)
class Source:
    """The files of a program, relative to glsl/, and what joins its stages."""

    fragment: str = ""
    vertex: str = "lib/fullscreen.vert.glsl"
    compute: str = ""
    group_size: tuple[int, int, int] = (1, 1, 1)
    attributes: Pairs = (("VEC2", "corner"),)
    varyings: Pairs = (("VEC2", "screen_uv"),)  # integers are flat; so is a type written "FLAT VEC4"
    constants: tuple[str, ...] = ()  # ints that change from draw to draw
    generated: Pairs = ()  # (include name, text) for code that is not in a file
    writes_depth: bool = False


class Program(Holder):
    def __init__(self, shader: Any) -> None:
        self.shader = shader
        self._unused: set[str] = set()
        self._bound: dict[str, object] = {}

    def bind(self, inputs: Inputs) -> None:
        self.shader.bind()
        for name, value in inputs.items():
            if name in self._unused:
                continue
            try:
                if isinstance(value, Texture):
                    self.shader.uniform_sampler(name, value.storage)
                elif isinstance(value, Block):
                    self.shader.uniform_block(name, value.buffer)
                    self._bound[name] = value  # a binding does not keep its buffer alive
                else:
                    self.shader.image(name, value.texture.storage)
            except ValueError:  # the driver dropped an input that this variant never reads
                self._unused.add(name)

    def set_constant(self, name: str, value: int) -> None:
        self.shader.uniform_int(name, value)


# A program holds its constants, so the render thread must not share one with the viewport.
_caches: dict[bool, dict[object, Program | str]] = {True: {}, False: {}}


def program(source: Source, inputs: Inputs, outputs: Outputs, defines: Defines) -> Program:
    """The program for these inputs and outputs, ready to draw with `inputs` bound.

    Integer and float outputs are declared uvec4 and vec4, whatever their channel count.
    """
    input_types = tuple([(name, value.kind) for name, value in inputs.items()])
    output_types = tuple((name, _output_type(value)) for name, value in outputs.items())
    key = (source, input_types, output_types, tuple(defines.items()))
    cache = _caches[threading.current_thread() is threading.main_thread()]
    found = cache.pop(key, None) or _compile(source, input_types, output_types, defines)
    cache[key] = found  # at the end, as the latest used
    if len(cache) > MOST_CACHED_PROGRAMS:
        del cache[next(iter(cache))]
    if isinstance(found, str):
        raise ShaderError(found)
    found.bind(inputs)
    return found


def _output_type(value: Texture | Layer) -> str:
    return "UVEC4" if (value.texture if isinstance(value, Layer) else value).is_integer else "VEC4"


def _compile(source: Source, inputs: Kinds, outputs: Pairs, defines: Defines) -> Program | str:
    """A program, or the message of its failure, which is remembered too so that it is not tried on every redraw."""
    info: Any = gpu.types.GPUShaderCreateInfo()
    for name, value in defines.items():
        info.define(name, str(int(value)))
    _declare_inputs(info, inputs)
    for name in source.constants:
        info.push_constant("INT", name)
    generated = dict(source.generated)
    if source.compute:
        info.local_group_size(*source.group_size)
        info.compute_source(expand(source.compute, generated))
    else:
        _declare_stages(info, source, outputs)
        info.vertex_source("#define VERTEX_STAGE\n" + expand(source.vertex, generated))
        info.fragment_source("#define FRAGMENT_STAGE\n" + expand(source.fragment, generated))
    counters["shader compiles"] += 1
    try:
        return Program(gpu.shader.create_from_info(info))
    except Exception:  # Blender raises a bare Exception
        return f"The shader {source.compute or source.fragment} did not compile; the system console has the log"


def _declare_inputs(info: Any, inputs: Kinds) -> None:
    samplers = images = 0
    structs: list[str] = []
    for name, (kind, detail) in inputs:
        if kind == "sampler":
            info.sampler(samplers, detail, name)
            samplers += 1
        elif kind == "block":
            info.uniform_buf(len(structs), f"Block_{name}", name)
            structs.append(f"struct Block_{name} {{ {detail} }};\n")
        else:
            info.image(images, kind, detail, name, qualifiers={"READ", "WRITE"})
            images += 1
    if structs:
        info.typedef_source("".join(structs))


def _declare_stages(info: Any, source: Source, outputs: Pairs) -> None:
    for slot, (kind, name) in enumerate(source.attributes):
        info.vertex_in(slot, kind, name)
    if source.varyings:
        interface: Any = gpu.types.GPUStageInterfaceInfo("varyings")
        for kind, name in source.varyings:
            is_flat = kind.startswith(("FLAT", "INT", "UINT", "IVEC", "UVEC"))
            (interface.flat if is_flat else interface.smooth)(kind.removeprefix("FLAT "), name)
        info.vertex_out(interface)
    for slot, (name, kind) in enumerate(outputs):
        info.fragment_out(slot, kind, name)
    if source.writes_depth:
        info.depth_write("ANY")
