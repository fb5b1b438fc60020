"""Look-up tables: applying one, and putting a neutral one into a picture for an image editor to grade."""

from ...addon.formats import color_cube, color_spaces
from ...addon.formats.color_spaces import LOG_SPACES, POWERS
from ...addon.settings.declaration import Option, Setting, declarations
from ...addon.settings.post import Grade
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Vector, call, function, node
from ..builder.maths import CENTER, clamp, dot, floor, max_of, maximum, min_of, minimum, mix, rgba, total, vector
from ..pixels import is_image, pixel_of, sample, size_of
from . import tables
from .spaces import WORKING, converted, from_rec709, linear_from_srgb, signed_power, srgb_from_linear, to_rec709

TABLE_SOCKET = "Table"


@function
def table_entry(table: Color, index: Scalar) -> Vector:
    row = floor(Float.operate("MULTIPLY", index, 1 / tables.WIDTH))
    return sample(table, vector(index - row * tables.WIDTH + 0.5, row + 0.5) / size_of(table), "Nearest").rgb


@function
def table_curve(table: Color, value: Float, count: Float) -> Vector:
    place = clamp(value) * (count - 1)
    below = minimum(floor(place), count - 2)
    first, second = (table_entry(table, below + (tables.FIRST_ENTRY + step)) for step in (0, 1))
    return mix(first, second, place - below)


@function
def table_cube(table: Color, color: Vector, first: Float, side: Float) -> Vector:
    """Tetrahedral interpolation: from the cell's black corner to its white one, along the largest fraction first."""
    place = clamp(color) * (side - 1)
    cell = minimum(floor(place), side - 2)
    part, strides = place - cell, vector(1, side, side * side)
    most, least = max_of(part), min_of(part)
    middle = dot(part, (1, 1, 1)) - most - least
    most_axis = mix(mix(1, side, part.y > part.x), side * side, part.z > maximum(part.x, part.y))
    least_axis = mix(mix(side * side, side, part.y < part.z), 1, part.x < minimum(part.y, part.z))
    black, diagonal = first + dot(cell, strides), dot(strides, (1, 1, 1))
    corners = (black, black + most_axis, black + (diagonal - least_axis), black + diagonal)
    weights = (1 - most, most - middle, middle - least, least)
    return total([table_entry(table, floor(at + 0.5)) * weight for at, weight in zip(corners, weights, strict=True)])


@function
def table_lookup(table: Color, encoded: Vector, keep_highlights: Float) -> Vector:
    sizes, low, high = (table_entry(table, index) for index in (tables.SIZES, tables.LOW, tables.HIGH))
    count = sizes.y * 256 + sizes.z
    scaled = (encoded - low) / (high - low)
    red, green, blue = (table_curve(table, channel, count) for channel in (scaled.x, scaled.y, scaled.z))
    curved = vector(red.x, green.y, blue.z)
    found = mix(curved, table_cube(table, curved, count + tables.FIRST_ENTRY, maximum(sizes.x, 2)), sizes.x > 0)
    return found + maximum(encoded - high, 0) * keep_highlights


def _input_spaces() -> dict[Option, str | None]:
    """The spaces that can be used, each with its name in the OpenColorIO configuration if it needs one."""
    declared = declarations(Grade)["lut_space"]
    assert isinstance(declared, Setting)
    names = {space: color_spaces.canonical_name(encoded) for space, (encoded, _) in LOG_SPACES.items()}
    return {each: names.get(each.name) for each in declared.options if names.get(each.name, True)}


def _encoded(color: Vector, space: str, name: str | None) -> Vector:
    if name:
        return converted(color, WORKING, name)
    return signed_power(to_rec709(color), 1 / POWERS[space]) if space in POWERS else srgb_from_linear(to_rec709(color))


def _decoded(value: Vector, space: str, name: str | None = None) -> Vector:
    """With Rec.709 primaries."""
    if name:
        return to_rec709(converted(clamp(value), name, WORKING))
    return signed_power(value, POWERS[space]) if space in POWERS else linear_from_srgb(value)


@node("Apply LUT")
def apply_lut(ports: Ports) -> None:
    """Grade with a look-up table, which is packed into the .blend. Light above white is passed on."""
    image, settings, spaces = sockets.image(ports), ports.declared(Grade), _input_spaces()
    table = ports.input(Color, TABLE_SOCKET, "The image that Load LUT makes from a file", hide_value=True)
    ports.warn(is_image(table) < 0.5, "No table: use Load LUT in the sidebar's Node tab")
    strength = settings.number("lut_strength", label="Strength") * is_image(table)
    with ports.panel("Color Spaces", "What the table expects and gives"):
        source = settings.choice("lut_space", options=tuple(spaces))
        target = settings.choice("lut_output").pick(Vector, (1, 0, 0), (0, 1, 0), (0, 0, 1))
        keep = settings.toggle("lut_keep_highlights", default=True)  # clipped at 1, a lamp is grey under AgX

    is_empty = image.alpha < 1e-5
    coverage = mix(image.alpha, 1, is_empty)
    color = image.rgb * (1 / coverage)

    def looked_up(space: str, name: str | None) -> Vector:
        found = table_lookup(table, _encoded(color, space, name), keep)
        return mix(found, _decoded(found, space, name), target.x)

    found = source.pick(Vector, *(looked_up(space.name, name) for space, name in spaces.items()))
    # Blended as a layer is in an image editor, on sRGB values.
    shown = mix(srgb_from_linear(mix(found, _decoded(found, "REC1886"), target.z)), found, target.y)
    graded = from_rec709(linear_from_srgb(mix(srgb_from_linear(to_rec709(color)), shown, strength)))
    # On empty pixels there is only glow: a table that lifts black must not fill them.
    graded = mix(graded * coverage, minimum(graded, maximum(color, 0) * 4), is_empty)
    sockets.result(ports, graded, image.alpha)


@node("Embed Color Cube")
def embed_color_cube(ports: Ports) -> None:
    """Set a neutral color cube into the bottom left corner. Save with the Standard view and no dither, grade the
    file in any image editor, and load it as a LUT."""
    image, size = sockets.image(ports), (color_cube.WIDTH, color_cube.HEIGHT, 1)
    is_on = ports.toggle("Show", True, "Put the cube into the picture")
    is_cramped = maximum(size_of(image).x < size[0], size_of(image).y < size[1])
    ports.warn(is_cramped, f"The cube needs a picture of at least {size[0]} x {size[1]} pixels")

    patch = from_rec709(linear_from_srgb(Color(call("CompositorNodeImage", image=tables.color_cube_image)).rgb))
    uv = (pixel_of(image) + CENTER) / size
    is_inside = (uv.x < 1) * (uv.y < 1) * is_on
    covered = mix(image, rgba(sample(patch, uv, "Nearest").rgb, 1), is_inside)
    ports.output("Image", covered, "The picture with the cube")
