"""Collects what Blender is told of each shader that is made."""

import math
import sys
from contextlib import contextmanager
from dataclasses import dataclass, field

import gpu
import numpy as np
import pytest

from penumbra.addon.device import Texture, commands

_programs = sys.modules["penumbra.addon.device.program"]


@dataclass
class Described:
    """A GPUShaderCreateInfo, as the calls that filled it: each a method's name and its arguments."""

    files: tuple[str, ...] = ()
    calls: list = field(default_factory=list)

    def arguments_of(self, *methods):
        return [arguments for method, arguments in self.calls if method in methods]


class _Listener:
    def __init__(self, real, calls):
        self.real, self.calls = real, calls

    def __getattr__(self, method):
        def listen(*arguments, **named):
            self.calls.append((method, arguments))
            getattr(self.real, method)(*(getattr(each, "real", each) for each in arguments), **named)

        return listen


class _Uncompiled:
    """Takes every call that a shader takes."""

    def __getattr__(self, _method):
        return lambda *_: None


@contextmanager
def recording(draws=True):
    """Gives the list of the programs that are made in this block.

    Without `draws` the driver compiles nothing, which is most of the cost. What is read back then is made up so that
    passes go on: every cell is occupied, every material is hit, no layer is empty and no sky is plain.
    """
    made = []
    info, interface, create = (
        gpu.types.GPUShaderCreateInfo,
        gpu.types.GPUStageInterfaceInfo,
        gpu.shader.create_from_info,
    )
    compile_program = _programs._compile

    def compile_listening(source, *details):
        made.append(Described((source.compute,) if source.compute else (source.vertex, source.fragment)))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(gpu.types, "GPUShaderCreateInfo", lambda: _Listener(info(), made[-1].calls))
            patch.setattr(gpu.types, "GPUStageInterfaceInfo", lambda name: _Listener(interface(name), made[-1].calls))
            patch.setattr(gpu.shader, "create_from_info", lambda it: create(it.real) if draws else _Uncompiled())
            return compile_program(source, *details)

    def read_something(texture):
        shape = (*[texture.layers] * bool(texture.layers), *texture.size[::-1], texture.channels)
        values = np.linspace(1.2, 1.9, math.prod(shape), dtype=np.float32).reshape(shape)
        return np.ones(shape, np.uint32) if texture.is_integer else values

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_programs, "_programs", {})
        patch.setattr(_programs, "_compile", compile_listening)
        if not draws:
            patch.setattr(commands, "draw", lambda *_: None)
            patch.setattr(commands, "dispatch", lambda *_: None)
            patch.setattr(Texture, "read", read_something)
        yield made
