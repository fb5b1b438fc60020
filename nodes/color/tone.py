"""Tone curves. Each gives the linear light that the display should emit, so Blender's view must be Standard."""

from typing import Any

import PyOpenColorIO as ocio

from ...addon.settings.declaration import Option
from ...addon.settings.post.color import CURVES, CURVES_WITH_LOOKS, LOOKS, VIEWS, Tone
from .. import sockets
from ..builder import Choice, Color, Float, Ports, Vector, call, node
from ..builder.maths import clamp, maximum, splat, square
from .spaces import from_rec709, linear_from_srgb, through_curve, to_rec709

DISPLAY = "sRGB"
GAMMA_MODES = {
    "Display": "The screen shows the light raised to one over gamma, under the Standard view",
    "Encode": "Raise the values to one over gamma",
    "Decode": "Raise the values to gamma",
}


def _look_name(curve: Option, look: Option) -> str:
    return f"AgX - {look.label}" if curve.name == "AGX" and look.name != "NONE" else look.label


def _available() -> dict[Option, tuple[Option, ...]]:
    """The curves, with their looks, that the OpenColorIO configuration in use has."""
    config: Any = ocio.GetCurrentConfig()
    views, looks = set(config.getViews(DISPLAY)), {"None", *config.getLookNames()}
    return {
        curve: tuple(look for look in LOOKS if curve.name in CURVES_WITH_LOOKS and _look_name(curve, look) in looks)
        for curve in CURVES
        if curve.name not in VIEWS or curve.label in views
    }


def _view(color: Vector, view: str, look: str = "None") -> Vector:
    settings: dict[str, Any] = {
        "display_settings__display_device": DISPLAY,
        "view_settings__view_transform": view,
        "view_settings__look": look,
    }
    return linear_from_srgb(Color(call("CompositorNodeConvertToDisplay", color, **settings)).rgb)


def _hable(x: Vector) -> Vector:
    """Hable 2010, "Uncharted 2: HDR Lighting"."""
    return (x * (0.15 * x + 0.05) + 0.004) / (x * (0.15 * x + 0.5) + 0.06) - 1 / 15


def _shown_with_gamma(color: Vector, power: Float) -> Vector:
    return linear_from_srgb(color ** (1 / power))


def _formula(curve: str, color: Vector, white: Float, power: Float) -> Vector:
    limited = clamp(color, 0, white)
    formulas = {
        "STANDARD": color,
        "REINHARD": limited * (limited * (1 / square(white)) + 1) / (limited + 1),  # Reinhard et al. 2002, equation 4
        "HABLE": _hable(2 * limited) / _hable(splat(2 * white)),
        "GAMMA": _shown_with_gamma(clamp(color), power),
    }
    return formulas[curve]


@node("Tone Map")
def tone_map(ports: Ports) -> None:
    """Fit the light into the display's range, so that a grade can follow. Set Blender's view transform to Standard."""
    image, settings, curves = sockets.image(ports), ports.declared(Tone), _available()
    default = "AGX" if any(curve.name == "AGX" for curve in curves) else "REINHARD"
    chosen = settings.choice("curve", default=default, options=tuple(curves))
    looks: dict[Option, Choice] = {
        curve: settings.choice("look", label=f"{curve.label} Look", options=options)
        for curve, options in curves.items()
        if len(options) > 1
    }
    stops, white, power = map(settings.number, ("exposure", "white", "gamma"))

    def mapped(light: Vector) -> Vector:
        color = light * 2**stops

        def shown(curve: Option, look: Option = LOOKS[0]) -> Vector:
            if curve.name in VIEWS or look.name != "NONE":
                return _view(color, curve.label, _look_name(curve, look))
            return _formula(curve.name, to_rec709(color), white, power)

        def with_look(curve: Option) -> Vector:
            varied = [shown(curve, look) for look in curves[curve]]
            return from_rec709(clamp(looks[curve].pick(Vector, *varied) if curve in looks else shown(curve)))

        return chosen.pick(Vector, *(light if curve.name == "NONE" else with_look(curve) for curve in curves))

    ports.output("Image", through_curve(image, mapped), "The light that the display should emit")


@node("Gamma")
def gamma(ports: Ports) -> None:
    """A plain power curve, which unlike Blender's leaves the edges of transparent things clean."""
    image, power = sockets.image(ports), ports.declared(Tone).number("gamma")
    mode = ports.choice("Mode", "Display", "Which way the power is applied", GAMMA_MODES)

    def curve(light: Vector) -> Vector:
        color = maximum(light, 0)
        return mode.pick(Vector, _shown_with_gamma(color, power), color ** (1 / power), color**power)

    ports.output("Image", through_curve(image, curve), "The picture with the effect")
