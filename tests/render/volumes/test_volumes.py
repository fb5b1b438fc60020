"""Fog against closed forms, numerical integrals and Cycles."""

import math

import bpy
import numpy as np
import pytest

from penumbra.addon import device
from penumbra.addon.device import Source, Texture
from support import rendering, stage
from support.nodes import cycles_passes, on_both
from support.stage import node
from support.volumes import of, volume

QUALITIES = pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])


def ray_directions(width, height, lens):
    """In the camera's space, top row first."""
    x, y = np.meshgrid(np.arange(width) + 0.5 - width / 2, height / 2 - 0.5 - np.arange(height))
    rays = np.dstack([x, y, np.full_like(x, -width * lens / 36)])
    return rays / np.linalg.norm(rays, axis=2, keepdims=True)


@QUALITIES
@pytest.mark.parametrize("camera_height", [5, 0.4])
def test_a_slab_follows_beers_law(scene, quality, camera_height):
    """From outside, and from within it."""
    stage.plane(60, stage.emission(), (0, 0, -3))
    stage.box((0, 0, 0), (50, 50, 2), volume(of("Absorption", Color=(0.8, 0.5, 0.1), Density=0.7)))
    stage.camera((0, 0, camera_height), (0, 0, -1), lens=30, clip_start=0.001)
    path = (1 + min(camera_height, 1)) / -ray_directions(96, 64, 30)[..., 2:]
    expected = np.exp(-0.7 * (1 - np.array([0.8, 0.5, 0.1])) * path)
    assert np.abs(rendering.direct_only(quality)[..., :3] / expected - 1)[2:-2, 2:-2].max() < 0.01


@pytest.mark.parametrize(
    "phase",
    [
        "henyey_greenstein_phase(0.0)",
        "henyey_greenstein_phase(0.8)",
        "henyey_greenstein_phase(-0.5)",
        "draine_phase(0.0, 1.0)",
        "draine_phase(0.5, 9.0)",
        "mie_phase(2.0)",
        "mie_phase(20.0)",
        "backscatter_phase(0.1)",
    ],
)
def test_each_phase_function_integrates_to_one(gpu_context, phase):
    angles = (np.arange(8192) + 0.5) * np.pi / 8192
    body = f"result = vec4(phase_function({phase}, texelFetch(cosines, ivec2(gl_FragCoord.xy), 0).r));"
    source = Source("test", generated=(("test", f'#include "lib/medium.glsl"\nvoid main() {{ {body} }}'),))
    values = Texture((8192, 1), "R32F")
    device.fullscreen(
        source, {"cosines": Texture.from_array(np.cos(angles)[None, :, None], "R32F")}, {"result": values}
    )
    assert (values.read().ravel() * 2 * np.pi * np.sin(angles)).sum() * np.pi / 8192 == pytest.approx(1, abs=0.01)


@QUALITIES
def test_single_scattering_from_a_point_light_matches_its_integral(scene, quality):
    density, g, power, lamp = 0.1, 0.4, 500, np.array([1.0, 2.6, -5])
    stage.box((0, 0, -4), (30, 30, 12), volume(of("Scatter", Color=(1, 1, 1), Density=density, Anisotropy=g)))
    stage.light("POINT", power, lamp, shadow_soft_size=0)
    stage.camera((0, 0, 0), (0, 0, -1), clip_start=0.001)
    rays = ray_directions(96, 64, 50)[:, :, None]
    ends = 10 / -rays[..., 2]
    along = (np.arange(400) + 0.5) / 400 * ends
    offsets = lamp - rays * along[..., None]
    distances = np.linalg.norm(offsets, axis=3)
    phase = (1 - g * g) / (4 * np.pi * (1 + g * g - 2 * g * (offsets * rays).sum(axis=3) / distances) ** 1.5)
    source = density * phase * power / (4 * np.pi * distances**2) * np.exp(-density * (distances + along))
    expected = source.mean(axis=2) * ends[..., 0]
    assert np.abs(rendering.direct_only(quality)[..., 0] / expected - 1)[4:-4, 4:-4].max() < 0.05


def shafts(kind, energy, **values):
    stage.plane(12)
    stage.box((0, 0, 2.45), (8, 6, 5), volume(of("Scatter", Density=0.1, Anisotropy=0.3)))
    for slat in range(4):
        stage.box((slat - 1.5, 0, 3), (0.5, 3, 0.05))
    stage.light(kind, energy, (-1, 0.5, 4.5), **values)
    stage.camera((0, -10, 2), (0, 0, 2), lens=40)


@pytest.mark.parametrize(
    ("kind", "energy", "values"),
    [
        ("SUN", 4, {}),
        ("SPOT", 800, {"spot_size": 1.4, "shadow_soft_size": 0.02}),
        ("POINT", 400, {"shadow_soft_size": 0.05}),
        ("AREA", 150, {"size": 0.2}),
    ],
)
def test_every_light_scatters_and_is_shadowed_as_in_cycles(scene, kind, energy, values):
    shafts(kind, energy, **values)
    theirs = rendering.blocks(rendering.cycles(128), 4)
    assert rendering.relative_error(rendering.blocks(rendering.direct_only(), 4), theirs) < 0.05
    stage.resize(288, 192)  # a draft's cells are four pixels wide
    assert rendering.relative_error(rendering.blocks(rendering.direct_only("DRAFT"), 12), theirs) < 0.12


def smoke(owner):
    place = node(owner, "TexCoord").outputs["Generated"]
    noise = node(owner, "TexNoise", {"Vector": place, "Scale": 2.5, "Detail": 0}).outputs[0]
    density = node(owner, "MapRange", {0: noise, 1: 0.4, 2: 0.7, 4: 3}).outputs[0]
    return of(
        "Principled", Color=(0.3, 0.5, 0.8), Density=density, Emission_Strength=0.05, Absorption_Color=(0.2, 0.2, 0)
    )(owner)


def test_textured_principled_volume_in_a_ring_matches_cycles(scene):
    bpy.ops.mesh.primitive_torus_add(major_radius=1.3, minor_radius=0.7, rotation=(0.9, 0.2, 0))
    bpy.context.object.data.materials.append(volume(smoke))
    stage.light("SUN", 4, (3, -2, 4))
    stage.sky((0.3, 0.3, 0.3))
    stage.camera((0, -9, 1))
    scene.render.film_transparent = True
    ours, theirs = rendering.blocks(rendering.direct_only(), 4), rendering.blocks(rendering.cycles(64), 4)
    assert rendering.relative_error(ours, theirs) < 0.15
    assert np.abs(ours - theirs)[..., 3].mean() < 0.01


def test_the_worlds_volume_matches_cycles(scene):
    volume(of("Scatter", Color=(0.6, 0.8, 1), Density=0.08), scene.world)
    stage.plane(12)
    stage.box((0, 0, 1))
    stage.light("SPOT", 900, (0.5, 0, 4), spot_size=1, shadow_soft_size=0.05)
    stage.camera((0, -9, 2), (0, 0, 1.5))
    assert (
        rendering.relative_error(
            rendering.blocks(rendering.direct_only(), 4), rendering.blocks(rendering.cycles(128), 4)
        )
        < 0.05
    )


@QUALITIES
def test_height_fog_follows_its_closed_form(scene, quality):
    stage.plane(200, stage.emission())
    stage.camera((0, 0, 6), (0, 0, 0), lens=20, clip_start=0.01)
    fog = {"enabled": True, "color": (0, 0, 0), "density": 0.3, "falloff": 0.5, "base_height": 1}
    image = rendering.direct_only(quality, **{f"volumes__height_fog__{key}": value for key, value in fog.items()})
    optical_depth = 0.3 * math.exp(0.5) * (1 - math.exp(-3)) / 0.5 / -ray_directions(96, 64, 20)[..., 2]
    assert np.abs(image[..., 0] - np.exp(-optical_depth)).max() < 0.01


def test_the_fog_node_agrees_with_unlit_fog(scene):
    stage.plane(200, stage.emission((0.9, 0.6, 0.3)))
    stage.box((0, 3, 1), (2, 2, 2), stage.emission((0.2, 0.4, 0.9)))
    stage.camera((0, -6, 5), (0, 2, 0), lens=60, clip_start=0.01)
    passes = cycles_passes()
    node_image = on_both("Fog", passes, Color=(0, 0, 0), Density=0.2, Falloff=0.5, Base_Height=0.5)[0]["Image"]
    fog = {"enabled": True, "color": (0, 0, 0), "density": 0.2, "falloff": 0.5, "base_height": 0.5}
    scene.compositing_node_group = None
    ours = rendering.direct_only(**{f"volumes__height_fog__{key}": value for key, value in fog.items()})
    assert np.abs(ours - node_image)[..., :3].mean() < 2 / 255


def test_transparent_surfaces_sit_in_the_fog(scene):
    stage.box(
        (0, 0, 0),
        (30, 30, 4),
        volume(
            of(
                "Coefficients",
                Absorption_Coefficients=(0.4,) * 3,
                Scatter_Coefficients=(0,) * 3,
                Emission_Coefficients=(0, 0.1, 0),
            )
        ),
    )
    stage.plane(30, stage.emission((0, 0, 1)), (0, 0, -2.5))
    for x, height in ((-2, 3), (0, 0.5), (2, -1.5)):
        surface = stage.principled(
            (0, 0, 0), Specular_IOR_Level=0, Emission_Color=(1, 0, 0), Emission_Strength=1, Alpha=0.5
        )
        stage.plane(1.8, surface, (x, 0, height))
    stage.top_camera(6)
    assert (
        rendering.relative_error(
            rendering.blocks(rendering.direct_only(), 4), rendering.blocks(rendering.cycles(128), 4)
        )
        < 0.03
    )


def test_bounced_light_reaches_the_fog_on_request(scene):
    """The sun lights the floor but not the fog, which is under a lid."""
    stage.plane(12, stage.diffuse((0.8, 0.1, 0.1)), (0, 0, -2))
    stage.box((0, 0, 0), (2, 2, 2), volume(of("Scatter", Density=0.2)))
    stage.box((0, 0, 1.2), (2.4, 2.4, 0.1))
    stage.light("SUN", 5, (0, 0, 5))
    stage.camera((0, -9, 0), lens=250)
    assert rendering.penumbra()[32, 48, 0] < 1e-3
    ours = rendering.penumbra(volumes__bounced_light=True)[32, 48, 0]
    scene.cycles.volume_bounces = 1
    assert ours == pytest.approx(rendering.cycles(64, bounces=4)[24:40, 40:56, 0].mean(), rel=0.25)


def test_emitters_light_the_fog_and_it_shows_in_its_pass(scene):
    stage.box((0, 0, 0), (3, 3, 3), volume(of("Scatter", Density=0.2)))
    stage.plane(8, stage.emission((1, 0, 0)), (0, 0, -1.6))
    stage.box((0, 0, 2), (0.1, 0.1, 0.1))
    stage.camera((0, -9, 0), lens=120)
    scene.view_layers[0].penumbra.volume_light = True
    rendering.use_penumbra()
    passes = rendering.passes()
    light = passes["ViewLayer.Volume Light"][32, 48]
    assert light[:3] == pytest.approx(passes["ViewLayer.Combined"][32, 48, :3], abs=1e-3)
    assert light[3] == pytest.approx(1 - math.exp(-0.2 * 0.8 * 3), abs=0.01)
    assert light[0] == pytest.approx(rendering.cycles(256)[28:36, 44:52, 0].mean(), rel=0.25)
    assert rendering.direct_only(volumes__enabled=False)[32, 48, 0] == 0
