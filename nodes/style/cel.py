"""Light in bands."""

from ...addon.settings.style.toon import Highlight, Toon
from .. import sockets
from ..builder import Color, Float, Ports, Scalar, Vector, call, function, node
from ..builder.maths import clamp, finite, luminance, max_of, maximum, mix, rgba, rounded, smoothstep
from ..color.exposure import bright_level
from ..pixels import anti_aliased, blur, dilated, is_image, pixel_scale


@function
def band_level(tone: Float, bands: Float, threshold: Float, softness: Float) -> Float:
    """0 in the darkest band and 1 in the lightest. The first edge is at `threshold`; the others divide what is left."""
    edges = maximum(bands - 1, 1)
    position = (tone - threshold) / maximum(1 - threshold, 1e-4) * edges
    nearest = clamp(rounded(position), 0, edges - 1)
    half_width = softness / 2 + 1e-5
    return (nearest + smoothstep(-half_width, half_width, position - nearest)) / edges


@function
def weighted_blur(color: Vector, weight: Float, radius: Scalar) -> Vector:
    """A blur in which pixels without weight take their neighbours' color."""
    summed = blur(rgba(color * weight, weight), radius)
    return summed.rgb / summed.alpha


def _denoised(light: Vector, normal: Vector, region: Float) -> Vector:
    """In place of an albedo, which light has not, the denoiser gets a mask whose two sides it should keep apart."""
    guides = {"Albedo": light * 0 + (0.2 + 0.6 * region), "Normal": clamp(normal, -1, 1) + light * 0}
    return Color(call("CompositorNodeDenoise", light, named={**guides, "Prefilter": "None", "Quality": "Balanced"})).rgb


@node("Cel Shade")
def cel_shade(ports: Ports) -> None:
    """Repaint a render's light in flat bands, with crisp highlights. Metal, glass and the sky stay as they are."""
    image, albedo, look = sockets.image(ports), sockets.albedo(ports), ports.declared(Toon)
    bands = look.number("bands")
    threshold = look.number("threshold")
    softness = look.number("softness")
    tooltip = "The brightness of a white surface in full light. At 0 it is measured in each frame"
    full = look.number("full_light", default=0.0, tooltip=tooltip)
    shadow = look.color("shadow_color")
    lit = look.color("light_color")
    tinting = look.number("light_tint")
    with ports.panel("Highlight", "A crisp spot where the gloss is strong"):
        gloss = ports.input(Vector, "Glossy Direct", "The Glossy Direct pass", hide_value=True)
        glossy_color = ports.input(Vector, "Glossy Color", "The Glossy Color pass, to find metal", hide_value=True)
        highlight = ports.declared(Highlight).color("color")
        least_gloss = ports.declared(Highlight).number("threshold")
    with ports.panel("Passes", "Optional passes that make bands and edges cleaner"):
        direct = ports.input(Vector, "Diffuse Direct", "The light; otherwise the picture's is used", hide_value=True)
        bounced = ports.input(Vector, "Diffuse Indirect", "Bounced light, which is banded too", hide_value=True)
        normal = ports.input(Vector, "Normal", "The Normal pass, which keeps edges in denoising", hide_value=True)
        emission = ports.input(Vector, "Emission", "Light that is kept as it is", hide_value=True)
        background = ports.input(Vector, "Environment", "The background, for edges against it", hide_value=True)
        tooltip = "Take the noise out of the light first. Turn it off for a faster node if the passes are clean"
        denoise = ports.toggle("Denoise", True, tooltip)
        smoothing = ports.number("Smoothing", 4, "Rounds the bands' outlines, in pixels at 1080p", (0, 50), "PIXEL")

    albedo = clamp(albedo) + finite(image.rgb) * 0
    radius, paint = smoothing * pixel_scale(image), max_of(albedo)
    is_matte = smoothstep(0, 0.01, paint)
    is_bare = maximum(1 - is_matte, smoothstep(0.1, 0.3, max_of(clamp(glossy_color)) - paint))
    others = maximum(finite(image.rgb) - finite(emission) - finite(background), 0)

    def cleaned(noisy: Vector) -> Vector:
        return denoise.choose(_denoised(noisy, normal, is_bare), noisy)

    light = finite(mix(image.rgb / maximum(albedo, 1e-3), direct + bounced, is_image(direct)))
    light = blur(cleaned(mix(weighted_blur(light, is_matte, 3), light, is_matte)), radius).rgb
    is_metal = is_bare * (dilated(max_of(clamp(glossy_color)), 1) > 0.01)
    is_near_metal = dilated(is_metal, 3)  # the denoiser bleeds a little
    reflected = cleaned(mix(finite(gloss), others, is_near_metal))  # one run serves highlights and metal
    others = mix(others, reflected, is_metal)
    full = full + bright_level(luminance(light), is_matte) * (full < 1e-9)
    level = band_level(luminance(light) / full, bands, threshold, softness)
    level = mix(anti_aliased(level), level, smoothstep(0.2, 0.5, softness))  # it would bend smooth gradients
    shine = luminance(blur(reflected * (1 - is_near_metal), radius).rgb) / (full * least_gloss)
    spot = anti_aliased(smoothstep(1 - softness - 1e-5, 1 + softness, shine))
    hue = mix(1, light / luminance(light), tinting * (luminance(light) > 1e-6))

    # Beside metal or glass a pixel is partly paint. Its albedo says how much, and the rest keeps the picture's color.
    bare = maximum(dilated(is_bare, 1) * (1 - paint / dilated(paint, 1)), 1 - is_matte)
    kept = mix(weighted_blur(others, is_bare, 3), others, is_bare) * bare
    painted = (albedo * mix(shadow, lit * hue, level) + highlight * (spot * (1 - bare))) * full
    sockets.result(ports, painted + kept + emission + background, image.alpha)
    ports.output("Cel", level, "0 in the darkest band, 1 in the lightest")
