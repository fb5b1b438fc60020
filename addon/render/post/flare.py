"""Lens flares from bright pixels and from lights: ghosts, a halo and streaks."""

import math

import numpy as np

from ...device import Block, Inputs, Rows, Texture, Uniform
from ...settings.post.glare import GHOSTS, HALO_SHARE, STREAK_SHARE, TEXELS, Flare
from ..core.graph import FrameGraph
from .film import Film
from .glow import Glow
from .plate import FlareLight, Plate
from .resample import downsample, downsample_bright

STREAK_TAPS = 12  # on each arm
MAX_LIGHTS = 32
SPOT_DEVIATION = 0.003  # of the spot that stands for a light
SMALLEST_LIGHT = 0.008  # the radius over which even a point fades behind an edge


def add(graph: FrameGraph, plate: Plate, gain: Texture, glow: Glow, settings: Flare) -> None:
    if not settings.enabled:
        return
    bright = downsample_bright(graph, "flare", plate.color, gain, graph.texture(plate.film.size_at(TEXELS)), settings)
    if settings.lights and plate.lights and plate.depth:
        _add_lights(graph, plate, plate.depth, gain, bright, settings)
    flare = graph.texture(bright.size)
    _draw_ghosts(graph, plate, bright, flare, settings)
    for line in range(settings.streak_count if settings.streaks else 0):
        angle = settings.streak_angle + math.pi * line / settings.streak_count
        _add_streak(graph, plate.film, bright, flare, angle, settings)
    glow.add("flare", flare, settings.strength, settings.tint)


def _is_on_film(light: FlareLight, film: Film) -> bool:
    reach = max(light.radius, SMALLEST_LIGHT)
    spans = zip(light.place, film.corner, film.extent, strict=True)
    return all(corner - reach < place < corner + extent + reach for place, corner, extent in spans)


def _add_lights(
    graph: FrameGraph, plate: Plate, depth: Texture, gain: Texture, bright: Texture, settings: Flare
) -> None:
    seen = [light for light in plate.lights if _is_on_film(light, plate.film)]
    brightest = sorted(seen, key=lambda light: -max(light.light))[:MAX_LIGHTS]
    places, colors = np.zeros((2, MAX_LIGHTS, 4))
    for row, light in enumerate(brightest):
        places[row] = *light.place, light.depth, max(light.radius, SMALLEST_LIGHT)
        colors[row, :3] = np.array(light.light) / (2 * math.pi * SPOT_DEVIATION**2)
    common = {"film": plate.film.block, "lights": Block({"places": Rows(places), "colors": Rows(colors)})}
    spots = graph.texture((MAX_LIGHTS, 1), "RGBA32F")
    params: dict[str, Uniform] = {"limit": 2.0 * settings.clamp, "strength": float(settings.lights)}
    graph.draw("flare", "flare/spots.frag.glsl", {**common, "depth": depth, "gain": gain}, {"result": spots}, params)
    params = {"count": len(brightest), "deviation": SPOT_DEVIATION}
    reads: Inputs = {**common, "spots": spots}
    graph.draw("flare", "flare/lights.frag.glsl", reads, {"result": bright}, params, blend="ADDITIVE_PREMULT")


def _draw_ghosts(graph: FrameGraph, plate: Plate, bright: Texture, flare: Texture, settings: Flare) -> None:
    film = plate.film
    # The copy is as coarse as the taps are sparse, so that none of its light falls between them.
    coarse = downsample(graph, "flare", bright, graph.texture(film.size_at(min(8 / settings.ghost_size, TEXELS))), 2)
    iris = graph.texture(film.size_at(TEXELS / 2))
    params: dict[str, Uniform] = {"taps": 128, "radius": float(settings.ghost_size), "blades": plate.aperture.uniform}
    graph.draw("flare", "flare/iris.frag.glsl", {"bright": coarse, "film": film.block}, {"result": iris}, params)
    params = {
        "ghost_table": Rows(np.array(GHOSTS) * (*[settings.ghosts] * 3, 1)),
        "ghost_count": settings.ghost_count,
        "halo": HALO_SHARE * settings.halo,
        "halo_radius": float(settings.halo_radius),
        "dispersion": float(settings.dispersion),
    }
    graph.draw("flare", "flare/ghosts.frag.glsl", {"iris": iris, "film": film.block}, {"result": flare}, params)


def _add_streak(graph: FrameGraph, film: Film, bright: Texture, flare: Texture, angle: float, settings: Flare) -> None:
    """A short blur fills the gaps between the taps of a long one."""
    arm = np.array([math.cos(angle), math.sin(angle)]) * settings.streak_length / film.extent
    gap_texels = math.ceil(settings.streak_length * TEXELS / STREAK_TAPS)
    short = graph.texture(bright.size)
    params: dict[str, Uniform] = {"arm": arm / STREAK_TAPS, "taps": gap_texels, "power": 1.0, "strength": 1.0}
    graph.draw("flare", "flare/streak.frag.glsl", {"source": bright}, {"result": short}, params)
    strength = STREAK_SHARE * settings.streaks / settings.streak_count
    params = {"arm": arm, "taps": STREAK_TAPS, "power": 3.0, "strength": strength}
    graph.draw(
        "flare", "flare/streak.frag.glsl", {"source": short}, {"result": flare}, params, blend="ADDITIVE_PREMULT"
    )
