"""Takes the grain out of the soft shadows of an image that has one sample."""

from ...device import Texture, Uniform
from ..core.bindings import Bindings
from ..core.frame import Frame

RADIUS = 3


def denoise_shadows(
    frame: Frame, shapes: Bindings, diffuse: Texture, specular: Texture, penumbras: Texture
) -> tuple[Texture, Texture]:
    for direction in ((1, 0), (0, 1)):
        reads = {**shapes.inputs, "noisy_diffuse": diffuse, "noisy_specular": specular, "penumbras": penumbras}
        diffuse, specular = frame.texture(), frame.texture()
        writes = {"out_diffuse": diffuse, "out_specular": specular}
        params: dict[str, Uniform] = {"direction": direction, "radius": RADIUS}
        frame.graph.draw("shadow denoise", "shadows/denoise.frag.glsl", reads, writes, params, shapes.defines)
    return diffuse, specular
