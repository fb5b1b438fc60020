"""A workaround for Blender's OpenGL back end, which skips binding a texture whose name a slot already holds.

It keeps those names for each context, and forgets a freed texture's only in the context that is current then. Ours are
often freed in another: after a render, or by Python's collector. Drivers hand the name out again, the new texture is
never bound, and shaders go on reading the old one, or storing into it.
"""

from functools import cache
from typing import Any

import gpu

from .lifetime import GpuResource

MAX_SAMPLERS = 32  # Vulkan drivers report far more, but Mesa's stalls on a shader with 40
IMAGE_SLOTS = 8  # as many as Blender has


def sampler_count() -> int:
    return min(gpu.capabilities.max_textures_frag_get(), MAX_SAMPLERS)


class _Placeholder(GpuResource):
    """A texture that is never freed, and a shader, never run, through which Python can reach every slot."""

    def __init__(self) -> None:
        self.names = [f"slot{index}" for index in range(sampler_count())]
        info: Any = gpu.types.GPUShaderCreateInfo()
        for index, name in enumerate(self.names):
            info.sampler(index, "FLOAT_2D", name)
        self.image_names = [f"image{index}" for index in range(IMAGE_SLOTS)]
        for index, name in enumerate(self.image_names):
            info.image(index, "RGBA8", "FLOAT_2D", name, qualifiers={"READ"})
        info.fragment_out(0, "VEC4", "color")
        info.vertex_source("void main() { gl_Position = vec4(0.0); }")
        total = " + ".join(f"texelFetch({name}, ivec2(0), 0)" for name in self.names)
        total += "".join(f" + imageLoad({name}, ivec2(0))" for name in self.image_names)
        info.fragment_source(f"void main() {{ color = {total}; }}")
        self.shader = gpu.shader.create_from_info(info)
        self.texture = gpu.types.GPUTexture((1, 1), format="RGBA8")


@cache
def _placeholder() -> _Placeholder | None:
    return _Placeholder() if gpu.platform.backend_type_get() == "OPENGL" else None


def forget_bound_textures() -> None:
    """Before drawing in a context that other code may have run in or beside."""
    if placeholder := _placeholder():
        bind, texture = placeholder.shader.uniform_sampler, placeholder.texture
        placeholder.shader.bind()
        for name in placeholder.names:
            bind(name, texture)
        for name in placeholder.image_names:
            placeholder.shader.image(name, texture)
