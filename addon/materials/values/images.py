"""Image Texture and Environment Texture."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from ...device import limits
from ..node import Node
from ..registry import Outputs, translates
from ..table import STEPS
from .coordinates import texture_vector, uv
from .image_sources import texture_of
from .image_stack import ImageStack
from .image_tiles import tiles_of

type Sampling = Callable[[str], str]  # from GLSL for a vec2 to GLSL for the texel there

SHARED_STACK = "further images"
FURTHER_IMAGE_SIZE = 1024
UDIM_ROWS = 4  # of the table; also in values/image.glsl
SPANS = {"Closest": 1, "Linear": 2, "Cubic": 4, "Smart": 4}
MISSING: Outputs = {"Color": "vec3(1.0, 0.0, 1.0)", "Alpha": "1.0"}

FILTERING = (
    "Float images have 16 bits a channel. sRGB images are filtered after decoding, so a magnified hard edge is "
    "a little brighter."
)


def _has_room_for(node: Node, key: Hashable) -> bool:
    taken, common = node.builder.textures, {"table", SHARED_STACK}
    return key in taken or len(taken.keys() - common) < node.builder.samplers - len(common)


def _stack(node: Node, key: Hashable) -> tuple[ImageStack, str]:
    """A stack and its sampler: one of its own for `key` while there are samplers left, else the shared one."""
    if not _has_room_for(node, key):
        key = SHARED_STACK
        node.builder.warn_of_tree(
            f"it has more images than this GPU has samplers; the last ones are limited to {FURTHER_IMAGE_SIZE} pixels"
        )
    largest = FURTHER_IMAGE_SIZE if key == SHARED_STACK else limits().texture_size
    stack = node.builder.once(("stack", key), lambda: ImageStack(largest))
    return stack, node.builder.sampler(key, stack.texture)


def _tiled_sampling(node: Node, border: str, span: int) -> Sampling | None:
    image = node.blender.image.original
    key = ("tiles", image.session_uid)
    tiles = node.builder.once(key, lambda: tiles_of(image))
    if not tiles:
        return None
    if image.is_dirty:
        node.warn("paint on UDIM tiles shows once the image is saved")
    if lost := [str(tile.number) for tile in image.tiles if tile.number not in tiles]:
        node.warn(f'tile {", ".join(lost)} of the image "{image.name}" could not be loaded')
    stack, sampler = _stack(node, key)
    slots = np.zeros((UDIM_ROWS * (STEPS + 1), 4))
    for number, texture in tiles.items():
        slots[number - 1001] = stack.slot_of(texture)
    row = node.table_row(key, lambda: slots)
    return lambda place: f"image_in_tiles({sampler}, {row}, {place}, {border}, {span})"


def _sampling(node: Node, extension: str, has_seams: bool) -> Sampling | None:
    node.include("values/image.glsl")
    span, border = SPANS[node.blender.interpolation], f"IMAGE_{extension}"
    if extension == "CLIP" and _alpha_mode(node.blender.image) == "STRAIGHT":
        border = "IMAGE_CLIP_ALPHA"
    if node.blender.image.source == "TILED":
        return _tiled_sampling(node, border, span)
    texture = texture_of(node)
    if texture is None:
        return None
    if not _has_room_for(node, texture):
        stack, layers = _stack(node, texture)
        slot = node.constant_for("slot", stack.slot_of(texture))
        return lambda place: f"image_in_stack({layers}, {slot}, {place}, {border}, {span})"
    sampler = node.builder.sampler(texture, lambda: texture)
    if span != 2 or node.builder.measures_slopes:
        return lambda place: f"image_exact({sampler}, {place}, {border}, {span})"
    uses_mipmaps = not has_seams and node.builder.domain == "material"
    return lambda place: f"image_smooth({sampler}, {place}, {border}, {str(uses_mipmaps).lower()})"


def _missing(node: Node) -> Outputs:
    image = node.blender.image
    if image is not None:
        node.warn(f'the image "{image.name}" could not be loaded from "{image.filepath}"; it is drawn magenta')
    return MISSING


def _alpha_mode(image: Any) -> str:
    """STRAIGHT, PREMUL, or NONE where alpha says nothing about the colour."""
    if image.colorspace_settings.is_data or image.alpha_mode not in ("STRAIGHT", "PREMUL"):
        return "NONE"
    return str(image.alpha_mode)


def _with_alpha(node: Node, texel: str) -> Outputs:
    """As in Cycles, the colour is multiplied by alpha unless the tree uses that alpha itself."""
    image, mode = node.blender.image, _alpha_mode(node.blender.image)
    color, alpha = f"{texel}.rgb", f"{texel}.a"
    is_srgb, uses_alpha = image.colorspace_settings.name == "sRGB", node.feeds("Alpha")

    def scaled(color: str, factor: str) -> str:
        """Cycles does this before it decodes sRGB."""
        return f"srgb_decoded(srgb_encoded({color}) * {factor})" if is_srgb else f"{color} * {factor}"

    inverse = f"({alpha} > 0.0 ? 1.0 / {alpha} : 1.0)"
    if mode == "PREMUL" and image.is_float and is_srgb:  # Blender multiplied these after decoding
        color, mode = f"{color} * {inverse}", "STRAIGHT"
    if mode == "PREMUL" and uses_alpha:
        color = scaled(color, inverse)
    elif mode == "STRAIGHT" and not uses_alpha:
        color = scaled(color, alpha)
    return {"Color": color, "Alpha": alpha}


def _box(node: Node, sample: Sampling, vector: str) -> str:
    normal = node.let("vec3", f"normal_to_object({node.point}.normal)")
    shares = node.let("vec3", f"box_shares({normal}, {node.constant_for('blend', node.blender.projection_blend)})")
    return " + ".join(f"{shares}[{axis}] * {sample(f'project_box({vector}, {normal}, {axis})')}" for axis in range(3))


@translates("TexImage", differences=f"{FILTERING} Unsaved paint on UDIM tiles does not show.")
def image_texture(node: Node) -> Outputs:
    projection = node.blender.projection
    sample = node.blender.image and _sampling(node, node.blender.extension, projection in ("SPHERE", "TUBE"))
    if not sample:
        return _missing(node)
    vector = texture_vector(node, uv)
    if projection == "FLAT":
        return _with_alpha(node, node.let("vec4", sample(f"{vector}.xy")))
    node.include("values/projection.glsl")
    texel = _box(node, sample, vector) if projection == "BOX" else sample(f"project_{projection.lower()}({vector})")
    return _with_alpha(node, node.let("vec4", texel))


@translates("TexEnvironment", differences=FILTERING)
def environment_texture(node: Node) -> Outputs:
    sample = node.blender.image and _sampling(node, "REPEAT", has_seams=True)
    if not sample:
        return _missing(node)
    node.include("values/projection.glsl")
    direction = texture_vector(node, lambda node: f"{node.point}.position")
    return _with_alpha(node, node.let("vec4", sample(f"project_{node.blender.projection.lower()}({direction})")))
