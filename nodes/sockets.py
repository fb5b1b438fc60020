"""Sockets that many nodes have. Render passes are named as on the Render Layers node, which is how they get linked."""

from .builder import Color, Float, Ports, Toggle, Vector
from .builder.maths import rgba
from .pixels import is_image


def image(ports: Ports) -> Color:
    return ports.input(Color, "Image", "The picture, in linear light", default_value=(1, 1, 1, 1), hide_value=True)


def render_pass[T: (Color, Float, Vector)](ports: Ports, kind: type[T], name: str, tooltip: str) -> T:
    """A pass that the node cannot do without."""
    value = ports.input(kind, name, tooltip, hide_value=True)
    ports.warn(is_image(value) < 0.5, f"Link the {name} pass")
    return value


def depth(ports: Ports) -> Float:
    return render_pass(ports, Float, "Depth", "The Depth pass: distance along the camera's axis")


def normal(ports: Ports) -> Vector:
    return render_pass(ports, Vector, "Normal", "The Normal pass, in world space; or Normal from Depth")


def albedo(ports: Ports, default: float = 0.8) -> Vector:
    return ports.color("Diffuse Color", (default,) * 3, "The Diffuse Color pass, or one color for every surface")


def match_picture(ports: Ports) -> Toggle:
    return ports.toggle("Match Picture", True, "Scale the added light to the picture's brightness, in each frame")


def result(ports: Ports, rgb: Vector, alpha: Float) -> None:
    ports.output("Image", rgba(rgb, alpha), "The picture with the effect")
