"""The Color family and Post Pipeline, on both devices, against OpenColorIO, closed forms and the engine's GLSL."""

import bpy
import numpy as np
import OpenImageIO as oiio
import PyOpenColorIO as ocio
import pytest

from penumbra.addon.formats.lut import neutral_cube
from penumbra.addon.formats.lut_files import read_lut, write_cube
from penumbra.nodes.color import tables
from penumbra.tools import compositing
from support import rendering, stage
from support.nodes import DEVICES, grey, group, levels_apart, on_both, run
from support.post import decode, encode, known_grade, ocio_apply, post

DISPLAYED = np.random.default_rng(5).uniform(0, 1, (48, 64, 3))
DISPLAYED[0] = np.linspace(0, 1, 64)[:, None]  # greys lie on the borders of all six tetrahedra
LIGHT = decode(DISPLAYED) * np.geomspace(0.1, 12, 64)[:, None]


def test_auto_exposure_meters_the_middle_of_the_histogram(scene):
    picture = grey(2.0, (128, 64))
    picture[:, :16], picture[:, -4:] = 0.001, 500
    twin = post(picture, exposure__stops=1)
    for found in on_both("Auto Exposure", picture, Stops=1):
        assert found["Image"][32, 64, 0] == pytest.approx(0.36, rel=0.03)
        assert found["Image"][32, 64, 0] == pytest.approx(twin[32, 64, 0], rel=0.03)
    assert run("Auto Exposure", grey(0))["Stops"].max() == 0


def test_auto_exposure_equals_its_twin(scene):
    picture = np.geomspace(0.05, 30, 192)[:, None] * (1.2 + np.sin(np.arange(128) / 9))[:, None, None] * (1, 0.8, 0.5)
    twin = np.minimum(post(picture, exposure__stops=0), 1)
    for found in on_both("Auto Exposure", picture):
        assert levels_apart(np.minimum(found["Image"], 1), twin) < 2


@pytest.mark.parametrize(
    ("label", "curve"),
    [("Standard", "STANDARD"), ("Reinhard", "REINHARD"), ("Hable Filmic", "HABLE"), ("Gamma", "GAMMA")],
)
def test_tone_formulas_equal_their_twins(scene, label, curve):
    twin = post(LIGHT, tone__curve=curve, tone__exposure=0.5, tone__white=6, tone__gamma=1.8)
    for found in on_both("Tone Map", LIGHT, Curve=label, Exposure=0.5, White_Point=6, Gamma=1.8):
        assert levels_apart(found["Image"], twin) < 0.5


def test_tone_views_equal_opencolorio_and_their_twin(scene):
    expected = decode(np.clip(ocio_apply(LIGHT, ocio.DisplayViewTransform("Linear Rec.709", "sRGB", "AgX")), 0, 1))
    for found in on_both("Tone Map", LIGHT):
        assert levels_apart(found["Image"], expected) < 1
        assert levels_apart(found["Image"], post(LIGHT, tone__curve="AGX")) < 2
    look = ocio.LookTransform("Linear Rec.709", "Linear Rec.709", "AgX - Punchy")
    expected = decode(
        np.clip(ocio_apply(LIGHT, look, ocio.DisplayViewTransform("Linear Rec.709", "sRGB", "AgX")), 0, 1)
    )
    assert levels_apart(run("Tone Map", LIGHT, AgX_Look="Punchy")["Image"], expected) < 1


def test_gamma_is_a_power_of_the_straight_color(scene):
    alpha = np.linspace(0.1, 1, 48)[:, None, None] * np.ones((1, 64, 1))
    straight = decode(DISPLAYED)
    expected = {"Display": decode(straight**0.5), "Encode": straight**0.5, "Decode": straight**2}
    for mode, curved in expected.items():
        for found in on_both("Gamma", np.dstack([straight * alpha, alpha]), Gamma=2, Mode=mode):
            assert np.allclose(found["Image"], np.dstack([curved * alpha, alpha]), atol=1e-4)


def test_color_grade_equals_its_twin(scene):
    numbers = {"temperature": 4800, "tint": 20, "contrast": 1.2, "saturation": 0.7, "balance": 0.3}
    colors = {"lift": (1.05, 1, 0.97), "gamma": (1, 1.2, 0.9), "gain": (0.9, 1, 1.1), "shadows": (0.5, 0.8, 1)}
    values = numbers | colors | {"highlights": (1, 0.8, 0.6)}
    twin = post(decode(DISPLAYED), **{f"grade__{name}": value for name, value in values.items()})
    for found in on_both("Color Grade", decode(DISPLAYED), **{name.title(): value for name, value in values.items()}):
        assert levels_apart(found["Image"], twin) < 0.5


def test_color_grade_is_neutral_at_first_and_lifts_no_empty_pixel(scene):
    for found in on_both("Color Grade", LIGHT):
        assert levels_apart(found["Image"], LIGHT) < 0.1
    grey_values = DISPLAYED @ (0.2126, 0.7152, 0.0722)
    for found in on_both("Color Grade", decode(DISPLAYED), Saturation=0):
        assert levels_apart(found["Image"], decode(grey_values[..., None])) < 0.1
    assert run("Color Grade", np.zeros((8, 8, 4)), Lift=(1.2, 1.2, 1.2))["Image"].max() == 0


def through_lut(path, picture, device="CPU", name="Apply LUT", socket="Table", **values):
    tree = compositing.new_tree()
    table = tree.nodes.new("CompositorNodeImage")
    table.image = tables.lut_image(read_lut(path), "LUT")
    bpy.context.scene.render.compositor_device = device
    values = {"Keep_Highlights" if name == "Apply LUT" else "LUT_Keep_Highlights": False} | values  # as OpenColorIO
    inputs = {"Image": picture, socket: table.outputs[0]} | {
        key.replace("_", " "): each for key, each in values.items()
    }
    return compositing.render_sockets(compositing.add_node(tree, group(name), inputs).outputs)["Image"]


def by_opencolorio(path, values):
    return ocio_apply(values, ocio.FileTransform(str(path), interpolation=ocio.INTERP_BEST))


@pytest.fixture
def rough_cube(tmp_path):
    """Random entries, so that any other interpolation would show."""
    write_cube(tmp_path / "rough.cube", np.random.default_rng(2).uniform(0, 1, (17, 17, 17, 3)), "Rough")
    return tmp_path / "rough.cube"


@pytest.mark.parametrize("device", DEVICES)
def test_apply_lut_equals_opencolorio(scene, rough_cube, tmp_path, device):
    curve = "\n".join(f"{x**0.5} {x} {x**2}" for x in np.linspace(0, 1, 300))
    cube = "\n".join(rough_cube.read_text().splitlines()[2:])
    (tmp_path / "curve.cube").write_text(f"LUT_1D_SIZE 300\nDOMAIN_MIN 0.1 0 0\nDOMAIN_MAX 2 1 0.8\n{curve}\n")
    (tmp_path / "shaped.cube").write_text(f"LUT_1D_SIZE 300\nLUT_3D_SIZE 17\n{curve}\n{cube}\n")
    for path in tmp_path.glob("*.cube"):
        assert levels_apart(through_lut(path, decode(DISPLAYED), device), decode(by_opencolorio(path, DISPLAYED))) < 1


def test_apply_lut_equals_opencolorio_on_real_files(scene, corpus):
    # OpenColorIO itself refuses the Resolve file with a shaper, for its title.
    for path in (each for each in (corpus / "luts").iterdir() if each.suffix != ".png" and "Shaper" not in each.name):
        found = through_lut(path, DISPLAYED, LUT_Input="Linear")[..., :3]
        assert np.abs(found - by_opencolorio(path, DISPLAYED)).max() < 1 / 255, path.name


@pytest.mark.parametrize(
    ("sockets", "settings"),
    [
        ({"Strength": 0.6, "Keep_Highlights": True}, {"lut_strength": 0.6, "lut_keep_highlights": True}),
        ({"LUT_Input": "ACEScct"}, {"lut_space": "ACESCCT"}),
        ({"LUT_Input": "Sony S-Log3", "LUT_Output": "Rec.709 Video"}, {"lut_space": "SLOG3", "lut_output": "REC1886"}),
        ({"LUT_Input": "Rec.709 Video", "LUT_Output": "sRGB"}, {"lut_space": "REC1886", "lut_output": "SRGB"}),
    ],
)
def test_apply_lut_equals_its_twin(scene, tmp_path, sockets, settings):
    path = tmp_path / "look.cube"
    write_cube(path, known_grade(neutral_cube(17)), "Look")
    twin = post(LIGHT, grade__lut_file=str(path), **{f"grade__{name}": value for name, value in settings.items()})
    assert levels_apart(np.clip(through_lut(path, LIGHT, **sockets), 0, 1), np.clip(twin, 0, 1)) < 2


def test_apply_lut_without_a_table_changes_nothing(scene):
    assert levels_apart(run("Apply LUT", LIGHT)["Image"], LIGHT) < 0.1


def test_a_grade_comes_back_through_the_embedded_cube(scene, tmp_path):
    picture = grey(0.2, (700, 230))
    for found in on_both("Embed Color Cube", picture):
        assert np.allclose(found["Image"][:14, :, :3], 0.2) and np.allclose(found["Image"][:, 676:, :3], 0.2)
        graded = known_grade(encode(found["Image"][..., :3])).astype(np.float32)
        oiio.ImageBuf(np.ascontiguousarray(graded)).write(str(tmp_path / "graded.png"), "uint8")
        back = through_lut(tmp_path / "graded.png", decode(DISPLAYED))
        assert levels_apart(back, decode(known_grade(DISPLAYED))) < 1


def test_post_pipeline_equals_the_engines_chain(scene, tmp_path):
    path = tmp_path / "look.cube"
    write_cube(path, known_grade(neutral_cube(17)), "Look")
    picture = LIGHT[::4, ::4].repeat(8, 0).repeat(8, 1)
    picture[30:33, 40:43] = 300
    effects = {f"{name}__enabled": True for name in ("exposure", "aberration", "bloom", "flare", "vignette", "grain")}
    twin = post(picture, **effects, tone__curve="AGX", grade__saturation=1.3, grade__lut_file=str(path), frame=1)
    switches = dict.fromkeys(("Exposure", "Aberration", "Flare", "Tone", "Grade", "LUT"), True)
    for device in DEVICES:
        found = through_lut(path, picture, device, "Post Pipeline", "LUT Table", Grade_Saturation=1.3, **switches)
        assert rendering.flip(found, twin) < 0.05
    assert np.allclose(
        run("Post Pipeline", picture, Bloom=False, Vignette=False, Grain=False)["Image"][..., :3], picture
    )


def test_a_grade_is_the_same_in_another_working_space(scene):
    expected = run("Color Grade", decode(DISPLAYED), Contrast=1.4, Temperature=5000)["Image"][..., :3]
    stage.clear()
    bpy.ops.wm.set_working_color_space(working_space="ACEScg", convert_colors=False)
    wide = ocio_apply(decode(DISPLAYED), ocio.ColorSpaceTransform("Linear Rec.709", "ACEScg"))
    found = run("Color Grade", wide, Contrast=1.4, Temperature=5000)["Image"][..., :3]
    assert levels_apart(ocio_apply(found, ocio.ColorSpaceTransform("ACEScg", "Linear Rec.709")), expected) < 1
