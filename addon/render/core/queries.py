"""Questions to the GPU whose answers are a few texels. Each waits for all that has been drawn."""

from ... import device
from ...arrays import Floats
from ...device import Image, Texture
from .tables import barrier


def read_stored(image: Texture) -> Floats:
    """What a draw has stored in an image. Blender has a barrier for sampling it, and none for reading it back."""
    copy = Texture(image.size, image.format)
    barrier()
    device.fullscreen("film/copy.frag.glsl", {"image": image}, {"color": copy})
    return copy.read()


def is_blank(z_buffer: Texture) -> bool:
    """Whether nothing has been drawn since it was cleared to 1. The `gpu` module has no occlusion queries."""
    flag = Texture((1, 1), "R32F")
    flag.clear()
    inputs: device.Inputs = {"z_buffer": z_buffer, "flag": Image(flag)}
    device.fullscreen("lib/any_drawn.frag.glsl", inputs, {"unused": Texture(z_buffer.size, "R8")})
    return not read_stored(flag).any()
