"""One more lamp, added after the render. It has Blender's units and casts no shadow."""

import math

from ...addon.settings.material import ANALYTIC_MODELS, MaterialSettings
from .. import sockets
from ..builder import Color, Float, Object, Ports, Rotation, Toggle, Vector, call, function, node
from ..builder.maths import (
    clamp,
    cos,
    dot,
    length,
    maximum,
    minimum,
    mix,
    normalize,
    reflect,
    rgba,
    rotate,
    smoothstep,
    sqrt,
    square,
)
from ..camera import scene_camera, surface_from_depth

LIGHT_TYPES = {
    "Point": "Shines every way from its location",
    "Spot": "Shines in a cone along its -Z axis",
    "Sun": "Parallel light along its -Z axis",
}


def is_set(target: Object) -> Toggle:
    """An empty object socket reports a scale of zero."""
    found = length(Vector(call("GeometryNodeObjectInfo", target), "Scale")) > 0
    return Toggle(found.source)


@function
def ggx_highlight(normal: Vector, to_eye: Vector, to_light: Vector, alpha: Float) -> Float:
    """Walter et al. 2007, with the height-correlated masking of Heitz 2014."""
    width = square(alpha)
    eye, light = maximum(dot(normal, to_eye), 1e-4), maximum(dot(normal, to_light), 1e-4)
    facets = width / (math.pi * square(square(dot(normal, normalize(to_eye + to_light))) * (width - 1) + 1))
    return facets * 0.5 / (light * sqrt(mix(square(eye), 1, width)) + eye * sqrt(mix(square(light), 1, width)))


@function
def phong_highlight(normal: Vector, to_eye: Vector, to_light: Vector, alpha: Float) -> Float:
    """Lafortune and Willems 1994. A quarter of Blinn-Phong's exponent gives a highlight of the same size."""
    exponent = (2 / square(alpha) - 2) / 4
    return (exponent + 2) / math.tau * maximum(dot(reflect(-to_eye, normal), to_light), 1e-6) ** exponent


@function
def blinn_phong_highlight(normal: Vector, to_eye: Vector, to_light: Vector, alpha: Float) -> Float:
    """Normalised as in Akenine-Moeller et al., "Real-Time Rendering"."""
    exponent = 2 / square(alpha) - 2
    return (exponent + 8) / (8 * math.pi) * maximum(dot(normal, normalize(to_eye + to_light)), 1e-6) ** exponent


@node("Relight")
def relight(ports: Ports) -> None:
    """Add a point, spot or sun light to a finished render."""
    image, depth, normal = sockets.image(ports), sockets.depth(ports), sockets.normal(ports)
    albedo = sockets.albedo(ports)
    kind = ports.choice("Type", "Point", "The kind of light", LIGHT_TYPES)
    color = ports.color("Color", (1, 0.8, 0.6), "The light's color")
    power = ports.number("Power", 500, "A point or spot light's power, in watts, as on a lamp", (0, 1e4))
    strength = ports.number("Strength", 2, "A sun's irradiance, in watts for each square meter", (0, 100))
    with ports.panel("Placement", "Where the light is and where it points"):
        target = ports.object("Object", "An object, such as an empty, that gives the location and rotation instead")
        location = ports.vector("Location", (-3, -3, 4), "In world space", "TRANSLATION")
        euler = ports.vector("Rotation", (0.8, 0, -math.pi / 4), "The light shines along its -Z axis", "EULER")
    with ports.panel("Spot", "A spot light's cone"):
        cone = ports.number("Spot Size", math.pi / 4, "The cone's whole angle", (0.02, math.pi), "ANGLE")
        blend = ports.factor("Spot Blend", 0.15, "How soft the cone's edge is")
    with ports.panel("Surface", "How surfaces reflect the light"):
        model = ports.declared(MaterialSettings).choice("shading_model", options=ANALYTIC_MODELS)
        roughness = ports.factor("Roughness", 0.5, "How wide highlights are")
        head_on = ports.color("Specular Color", (0.04,) * 3, "The share that highlights reflect head-on")

    camera, surface = scene_camera(depth), surface_from_depth(depth)
    placement = call("GeometryNodeObjectInfo", target)
    location = is_set(target).choose(Vector(placement, "Location"), location)
    rotation = is_set(target).choose(
        Rotation(placement, "Rotation"), Rotation(call("FunctionNodeEulerToRotation", euler))
    )
    backward = camera.to_view(rotate((0, 0, 1), rotation))
    toward = camera.to_view(location - camera.location) - surface.position
    irradiance = power / (4 * math.pi) / maximum(dot(toward, toward), 1e-6)
    in_cone = smoothstep(cos(cone / 2), mix(cos(cone / 2), 1, blend) + 1e-6, dot(normalize(toward), backward))
    arriving = kind.pick(
        Color,
        rgba(normalize(toward), irradiance),
        rgba(normalize(toward), irradiance * in_cone),
        rgba(backward, strength),
    )

    facing, to_eye, to_light = camera.to_view(normalize(normal)), camera.toward_eye(surface.position), arriving.rgb
    shape = (facing, to_eye, to_light, maximum(square(roughness), 0.01))
    fresnel = mix(head_on, minimum(head_on * 50, 1), clamp(1 - dot(to_eye, normalize(to_eye + to_light))) ** 5)
    highlight = model.pick(
        Vector,
        fresnel * ggx_highlight(*shape),
        0,
        head_on * phong_highlight(*shape),
        head_on * blinn_phong_highlight(*shape),
    )
    reaching = arriving.alpha * maximum(dot(facing, to_light), 0) * surface.is_solid
    light = (albedo / math.pi + highlight) * color * reaching
    sockets.result(ports, image.rgb + light, image.alpha)
    ports.output("Light", light, "The added light alone", Color)
