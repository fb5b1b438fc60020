"""Shader programs. A program's interface is derived from what is bound to it, and it compiles on first use."""

import itertools
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from operator import attrgetter
from typing import Any

import gpu

from ..errors import PenumbraError
from . import commands, compile_budget
from .blocks import Block
from .constructors import with_constructors
from .includes import expand, files_of
from .lifetime import GpuResource
from .pruning import pruned
from .statistics import counters
from .texture import Image, Layer, Texture

type Defines = Mapping[str, int]
type Inputs = Mapping[str, Texture | Image | Block]
type Outputs = Mapping[str, Texture | Layer]
type Kinds = tuple[tuple[str, tuple[str, str]], ...]  # each input's name, and how it is declared
type Pairs = tuple[tuple[str, str], ...]

MAX_CACHED_PROGRAMS = 1024
SPARE_SAMPLER = "spare_sampler"
# Depth peeling tests one program's depths for equality with another's. Blender's Metal code declares this itself. It
# must come before any use, and only defines precede Blender's wrapper of `main`, so it rides on the end of one.
INVARIANT_POSITION = "1\n#if defined(GPU_VERTEX_SHADER) && !defined(GPU_METAL)\ninvariant gl_Position;\n#endif"


class ShaderError(PenumbraError):
    def __init__(self, source: "Source") -> None:
        self.source, self.shader = source, source.compute or source.fragment
        super().__init__(f"The shader {self.shader} did not compile; the system console has the log")

    @property
    def files(self) -> set[str]:
        """All that the shader may include."""
        return files_of(self.shader, dict(self.source.generated))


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

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.fragment, self.vertex, self.compute, self.generated))


@cache
def fragment_source(fragment: str) -> Source:
    return Source(fragment)


class Program(GpuResource):
    def __init__(self, shader: Any, repeated_input: str | None) -> None:
        self.shader = shader
        self._repeated_input = repeated_input
        self.last_use = 0
        self._binders: dict[str, Any] | None = None  # for each input that this variant reads

    def bind(self, inputs: Inputs) -> None:
        if self._repeated_input:
            inputs = {**inputs, SPARE_SAMPLER: inputs[self._repeated_input]}
        if self._binders is None:
            self._binders = self._find_binders(inputs)
        commands.submit((self.shader.bind, ()))
        self.rebind(inputs)

    def rebind(self, inputs: Inputs) -> None:
        """Change some inputs of the program that is in use."""
        binders: Any = self._binders
        calls = [(binders[name], (name, value.storage)) for name, value in inputs.items() if name in binders]
        commands.submit(*calls)

    def _find_binders(self, inputs: Inputs) -> dict[str, Any]:
        commands.flush()
        self.shader.bind()
        by_kind = {"sampler": self.shader.uniform_sampler, "block": self.shader.uniform_block}
        binders = {}
        for name, value in inputs.items():
            binder = by_kind.get(value.kind[0], self.shader.image)
            with suppress(ValueError):  # the driver dropped an input that this variant never reads
                binder(name, value.storage)
                binders[name] = binder
        return binders

    def set_constant(self, name: str, value: int) -> None:
        commands.submit((self.shader.uniform_int, (name, value)))


_programs: dict[object, Program | None] = {}  # a failure is kept too, so that it is not tried on every redraw
_uses = itertools.count(1)
_kind, _is_integer = attrgetter("kind"), attrgetter("is_integer")


def program(source: Source, inputs: Inputs, outputs: Outputs, defines: Defines, has_stand_in: bool = False) -> Program:
    """The program for these inputs and outputs, ready to draw with `inputs` bound.

    Integer and float outputs are declared uvec4 and vec4, whatever their channel count. For `has_stand_in`, see
    compile_budget.py.
    """
    input_kinds, are_integer = tuple(map(_kind, inputs.values())), tuple(map(_is_integer, outputs.values()))
    key = (source, *inputs, input_kinds, *outputs, are_integer, *defines, *defines.values())
    found = _programs.get(key)
    if found is None and key not in _programs:
        compile_budget.spend(key, has_stand_in)
        if len(_programs) >= MAX_CACHED_PROGRAMS:
            del _programs[min(_programs, key=lambda each: getattr(_programs[each], "last_use", 0))]
        output_types = tuple(zip(outputs, ["UVEC4" if each else "VEC4" for each in are_integer], strict=True))
        found = _programs[key] = _compile(source, tuple(zip(inputs, input_kinds, strict=True)), output_types, defines)
    if found is None:
        raise ShaderError(source)
    found.last_use = next(_uses)
    found.bind(inputs)
    return found


def _compile(source: Source, inputs: Kinds, outputs: Pairs, defines: Defines) -> Program | None:
    info: Any = gpu.types.GPUShaderCreateInfo()
    for name, value in defines.items():
        info.define(name, str(int(value)))
    repeated = _repeated_sampler(inputs)
    _declare_inputs(info, (*inputs, (SPARE_SAMPLER, repeated[1])) if repeated else inputs)
    for name in source.constants:
        info.push_constant("INT", name)
    generated = dict(source.generated)
    if source.compute:
        info.local_group_size(*source.group_size)
        info.compute_source(_text(source.compute, generated))
    else:
        _declare_stages(info, source, outputs)
        info.vertex_source("#define VERTEX_STAGE\n" + _text(source.vertex, generated))
        info.fragment_source("#define FRAGMENT_STAGE\n" + _text(source.fragment, generated))
    counters["shader compiles"] += 1
    try:
        return Program(gpu.shader.create_from_info(info), repeated[0] if repeated else None)
    except Exception:  # Blender raises a bare Exception
        return None


def _text(file: str, generated: Mapping[str, str]) -> str:
    return with_constructors(pruned(expand(file, generated)))


def _repeated_sampler(inputs: Kinds) -> tuple[str, tuple[str, str]] | None:
    """The input to declare and bind a second time, as SPARE_SAMPLER, if there are exactly 17 samplers.

    Metal has slots for 16. Blender moves them to an argument buffer, which holds more, only when there are 18.
    """
    samplers = [each for each in inputs if each[1][0] == "sampler"]
    return samplers[0] if len(samplers) == 17 else None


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
    info.define("INVARIANT_POSITION", INVARIANT_POSITION)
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
