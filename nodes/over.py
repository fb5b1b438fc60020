"""Lays the engine's passes over another engine's picture. The Penumbra Passes node feeds these."""

from . import sockets
from .builder import Color, Ports, Vector, node
from .builder.maths import clamp, finite, length, mix, rgba
from .camera import surface_from_depth
from .pixels import dilated, is_image


def _engine_pass(ports: Ports, name: str, neutral: float) -> Color:
    """Where there is no such pass, as in the viewport, the picture stays as it is."""
    value = ports.input(Color, name, f"The {name} output of a Penumbra Passes node", hide_value=True)
    ports.warn(is_image(value) < 0.5, f"{name} comes from a Penumbra Passes node, with a render (F12)")
    return mix(rgba((neutral,) * 3, neutral), value, is_image(value))


def _darkened(ports: Ports, image: Color, visible: Vector, strength: float) -> None:
    share = ports.factor("Strength", strength, "How much of the darkening is used")
    tint = ports.color("Color", (0, 0, 0), "What the darkest places are multiplied by")
    sockets.result(ports, image.rgb * mix(1, mix(tint, 1, clamp(visible)), share), image.alpha)


@node("Shadow Over")
def shadow_over(ports: Ports) -> None:
    """Lay Penumbra's cast shadows over a picture. The sky, and sides that face away from the lamps, are left alone."""
    image = sockets.image(ports)
    _darkened(ports, image, _engine_pass(ports, "Cast Shadow", 1).rgb, 0.8)


@node("Occlusion Over")
def occlusion_over(ports: Ports) -> None:
    """Darken creases and contacts with Penumbra's ambient occlusion. The sky is left alone."""
    image, visible = sockets.image(ports), _engine_pass(ports, "Ambient Occlusion", 1).rgb
    depth, normal = sockets.depth(ports), sockets.normal(ports)
    # The pass is black on the sky. A normal is shorter by the share of its pixel that the sky takes.
    sky = dilated(1 - surface_from_depth(depth).is_solid, 1) * clamp(1 - length(normal))
    _darkened(ports, image, visible + sky, 0.6)


@node("Bounce Over")
def bounce_over(ports: Ports) -> None:
    """Add the light that Penumbra bounces between surfaces, to a picture that has none."""
    image, light = sockets.image(ports), _engine_pass(ports, "Indirect Light", 0).rgb
    strength = ports.number("Strength", 1, "Scales the added light", (0, 10))
    tint = ports.color("Tint", (1, 1, 1), "Colors the added light")
    sockets.result(ports, image.rgb + finite(light) * tint * strength, image.alpha)


@node("Ink Over")
def ink_over(ports: Ports) -> None:
    """Lay Penumbra's ink lines over a picture."""
    image, lines = sockets.image(ports), _engine_pass(ports, "Lines", 0)
    opacity = ports.factor("Opacity", 1, "How fully the lines cover the picture")
    left = 1 - clamp(lines.alpha) * opacity
    sockets.result(ports, image.rgb * left + finite(lines.rgb) * opacity, 1 - (1 - image.alpha) * left)
