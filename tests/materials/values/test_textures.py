"""Every mode of the procedural textures, against Cycles."""

import itertools

import bpy

from support import stage
from support.swatches import assert_like_cycles, case, modes


def test_noise(scene):
    inputs = {"Vector": "p", "W": "wide", "Scale": 1.7, "Detail": 2.6, "Roughness": 0.6, "Offset": 0.6, "Gain": 1.4}
    cases = [case("TexNoise", inputs, **mode) for mode in modes("TexNoise", "noise_dimensions", "noise_type")]
    distorted = inputs | {"Distortion": 0.8, "Lacunarity": 2.3}
    cases += [case("TexNoise", distorted, "Color", **mode) for mode in modes("TexNoise", "noise_dimensions")]
    cases += [case("TexNoise", inputs, normalize=False), case("TexNoise", {"Detail": "a", "Roughness": "b"})]
    assert_like_cycles(cases, per_material=7)


def test_white_noise(scene):
    def snapped(output, mode):
        def build(kit):
            cell = kit.vector_math("FLOOR", kit.vector_math("MULTIPLY", "p", (3, 3, 3)))
            return kit.out("TexWhiteNoise", {0: cell, 1: kit.math("SNAP", "wide", 0.25)}, output, **mode)

        return f"{output} {mode}", build

    assert_like_cycles(
        [snapped(output, mode) for output in (0, 1) for mode in modes("TexWhiteNoise", "noise_dimensions")]
    )


def _voronoi(inputs, **mode):
    """All of the outputs in one case: an error in any shows in their sum."""

    def build(kit):
        shape = {"Vector": "p", "W": "wide", "Scale": 1.6, "Smoothness": 0.6, "Exponent": 1.4, "Randomness": 0.9}
        total, *others = (each for each in kit.node("TexVoronoi", shape | inputs, **mode).outputs if each.enabled)
        for other in others:
            total = kit.vector_math("ADD", total, other)
        return total

    return f"{mode} {inputs}", build


def test_voronoi(scene):
    cases = [_voronoi({}, **mode) for mode in modes("TexVoronoi", "feature", "voronoi_dimensions")]
    features = itertools.cycle([("F1", "2D"), ("F2", "3D"), ("SMOOTH_F1", "2D"), ("F1", "4D")])
    for mode, (feature, size) in zip(modes("TexVoronoi", "distance", "normalize"), features, strict=False):
        cases += [_voronoi({"Detail": 1.4}, feature=feature, voronoi_dimensions=size, **mode)]
    cases += [
        _voronoi({"Detail": 1.4}, feature="DISTANCE_TO_EDGE", **mode) for mode in modes("TexVoronoi", "normalize")
    ]
    cases += [_voronoi({"Smoothness": 0}, feature="SMOOTH_F1", voronoi_dimensions="2D")]
    assert_like_cycles(cases, per_material=6)


def test_gabor(scene):
    inputs = {"Vector": "p", "Scale": 1.2, "Anisotropy": "wide", "Orientation 2D": 0.4, "Orientation 3D": (1, -2, 0.5)}
    assert_like_cycles(
        [case("TexGabor", inputs, output, **mode) for mode in modes("TexGabor", "gabor_type") for output in range(3)],
        per_material=3,
    )


def test_patterns(scene):
    cases = [case("TexGradient", {0: "p"}, **mode) for mode in modes("TexGradient", "gradient_type")]
    cases += [case("TexMagic", {0: "p", 1: 0.4, 2: 1.3}, turbulence_depth=depth) for depth in range(11)]
    cases += [case("TexMagic", {0: "p", 1: 0.4, 2: 0}, 1)]
    cases += [case("TexChecker", {0: "p", 1: "paint", 3: 2.3}, output) for output in (0, 1)]
    cases += [case("TexChecker"), case("TexBrick")]
    bricks = {0: "p", "Color1": "paint", "Scale": 0.9, "Mortar Size": 0.05, "Mortar Smooth": "s", "Bias": 0.1}
    for output in (0, 1):
        cases += [case("TexBrick", bricks, output, offset=0.3, offset_frequency=3, squash=0.6, squash_frequency=2)]
    cases += [case("TexBrick", bricks | {"Mortar Smooth": 0})]
    waves = {0: "p", "Scale": 0.4, "Phase Offset": 0.7}
    cases += [case("TexWave", waves, **mode) for mode in modes("TexWave", "bands_direction")]
    cases += [case("TexWave", waves, wave_type="RINGS", **mode) for mode in modes("TexWave", "rings_direction")]
    cases += [case("TexWave", waves, 1, **mode) for mode in modes("TexWave", "wave_profile")]
    cases += [case("TexWave", waves | {"Distortion": 4, "Detail": 1.5, "Detail Scale": 2, "Detail Roughness": 0.7})]
    assert_like_cycles(cases, per_material=20)


def test_texture_mapping(scene):
    def mapped(**settings):
        def build(kit):
            node = kit.node("TexMagic", {"Scale": 0.7})
            placement = {"translation": (0.2, -0.1, 0.4), "rotation": (0.3, 0.5, -0.8), "scale": (1.5, -0.7, 2)}
            stage.assign(node.texture_mapping, **placement, **settings)
            return node.outputs[0]

        return str(settings), build

    cases = [mapped(vector_type=kind) for kind in ("POINT", "TEXTURE", "VECTOR", "NORMAL")]
    assert_like_cycles([*cases, mapped(mapping_x="Y", mapping_y="NONE", mapping_z="X")])


def _sky(**settings):
    def build(kit):
        color = kit.out("TexSky", {0: kit.vector_math("NORMALIZE", "p")}, sun_disc=False, **settings)
        return kit.vector_math("MULTIPLY", color, (0.1,) * 3) if "SCATTERING" in settings["sky_type"] else color

    return str(settings), build


def test_skies(scene):
    """The scattering skies are shown at a tenth of their radiance, which brings them to about 1."""
    cases = []
    for kind in ("SINGLE_SCATTERING", "MULTIPLE_SCATTERING"):
        cases += [_sky(sky_type=kind, sun_rotation=0.8)]
        cases += [
            _sky(sky_type=kind, sun_elevation=2.3, altitude=3000, air_density=2, aerosol_density=3, ozone_density=4)
        ]
    for kind in ("PREETHAM", "HOSEK_WILKIE"):
        cases += [
            _sky(sky_type=kind),
            _sky(sky_type=kind, sun_direction=(0.48, -0.8, 0.36), turbidity=5.5, ground_albedo=0.7),
        ]
    assert_like_cycles([*cases, case("TexSky", {0: "paint"}, sky_type="PREETHAM")], per_material=9)


def _profile(vertical, horizontal, kind=1):
    candelas = [4 + (3 * row + 5 * column) % 11 for row in range(len(horizontal)) for column in range(len(vertical))]
    numbers = [1, 1000, 1.5, len(vertical), len(horizontal), kind, 2, 0, 0, 0, 0.9, 1, 60, *vertical, *horizontal]
    return "IESNA:LM-63-1995\nTILT=NONE\n" + " ".join(map(str, numbers + candelas)) + "\n"


def test_ies(scene, tmp_path):
    def internal(*shape):
        text = bpy.data.texts.new("Profile")
        text.write(_profile(*shape))
        return str(shape), lambda kit: kit.out("TexIES", {0: "p", 1: 0.8}, ies=text)

    path = tmp_path / "lamp.ies"
    path.write_text(_profile([0, 60, 120, 180], [0]))
    cases = [
        case("TexIES", {0: "p"}, mode="EXTERNAL", filepath=str(path)),
        internal([0, 30, 60, 90], [0, 45, 90]),
        internal([0, 45, 90, 135, 180], [0, 90, 180]),
        internal([0, 45, 90, 135, 180], [0, 90, 180, 270, 360]),
        internal([-90, -45, 0, 45, 90], [-90, 0, 90], 2),
        case("TexIES", {1: 0.01}),
    ]
    assert_like_cycles(cases)
