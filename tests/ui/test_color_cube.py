"""The buttons of the grade: the colour-cube round trip, the .cube export and taking over the view transform."""

import bpy
import numpy as np
import OpenImageIO as oiio
import PyOpenColorIO as ocio
import pytest

from penumbra.addon.formats import color_cube
from penumbra.addon.formats.lut import neutral_cube
from penumbra.addon.formats.lut_files import write_cube
from penumbra.addon.sync.view_transform import stacking_notice
from support import rendering, stage
from support.post import decode, encode, known_grade, ocio_apply, post

SIZE = 48
RANDOM = np.random.default_rng(3)
LIGHT = RANDOM.random((SIZE, SIZE, 3)) ** 2 * 2 ** RANDOM.uniform(-5, 4, (SIZE, SIZE, 1))


@pytest.fixture
def chart(scene):
    """A scene in which each pixel has a colour of its own, from deep shadow to far above white."""

    def glowing(material):
        colors = stage.node(material, "TexImage", image=stage.image(LIGHT), interpolation="Closest")
        return stage.node(material, "Emission", {"Color": colors.outputs[0]}).outputs[0]

    stage.resize(SIZE, SIZE)
    stage.plane(2, stage.material(glowing))
    stage.top_camera(2)
    scene.render.dither_intensity = 0
    rendering.use_direct_only("DRAFT", sampling__smooth_draft=False)
    return scene


def displayed(scene, folder):
    scene.render.image_settings.color_depth = "16"
    scene.render.filepath = str(folder / "displayed.png")
    bpy.ops.render.render(write_still=True)
    return rendering.read(scene.render.filepath)[..., :3]


def round_trip(folder):
    """Grade the saved picture as an 8-bit editor would. Gives the picture as it was saved, and as it was graded."""
    bpy.ops.penumbra.save_color_cube(filepath=str(folder / "picture"))
    saved = rendering.read(folder / "picture.png")
    graded = known_grade(np.round(saved * 255) / 255)
    oiio.ImageBuf(graded.astype(np.float32)).write(str(folder / "graded.png"), "uint8")
    bpy.ops.penumbra.read_color_cube(filepath=str(folder / "graded.png"))
    return saved, rendering.read(folder / "graded.png")


@pytest.mark.parametrize(
    ("view", "curve"),
    [
        ({"view_transform": "Standard"}, "STANDARD"),
        ({"view_transform": "AgX"}, "AGX"),
        ({"view_transform": "AgX", "look": "AgX - High Contrast", "exposure": -0.7}, "AGX"),
    ],
)
def test_the_round_trip_reproduces_a_grade(chart, tmp_path, view, curve):
    stage.assign(chart.view_settings, **view)
    before = displayed(chart, tmp_path)
    saved, graded = round_trip(tmp_path)
    assert saved[:SIZE, :SIZE] == pytest.approx(before, abs=1e-4)
    assert saved[SIZE:] == pytest.approx(color_cube.patch(), abs=1e-4)
    assert (chart.view_settings.view_transform, chart.penumbra.tone.curve) == ("Standard", curve)
    after = displayed(chart, tmp_path)
    assert np.abs(after - known_grade(before)).max() < 2 / 255
    assert np.abs(after - graded[:SIZE, :SIZE]).max() < 2 / 255
    assert chart.render.image_settings.file_format == "PNG"


def test_a_second_round_trip_builds_on_the_first_and_on_the_views_gamma(chart, tmp_path):
    round_trip(tmp_path)
    first_lut = chart.penumbra.grade.lut_file
    chart.view_settings.gamma = 1.3
    chart.penumbra.grade.saturation = 0.8
    _, graded = round_trip(tmp_path)
    assert chart.penumbra.grade.lut_file != first_lut
    assert np.abs(displayed(chart, tmp_path) - graded[:SIZE, :SIZE]).max() < 2 / 255


def test_reading_the_cube_is_one_undo_step(chart, tmp_path):
    bpy.ops.penumbra.save_color_cube(filepath=str(tmp_path / "picture.png"))
    bpy.ops.ed.undo_push(message="Before")
    bpy.ops.penumbra.read_color_cube("EXEC_DEFAULT", True, filepath=str(tmp_path / "picture.png"))
    assert chart.view_settings.view_transform == "Standard"
    bpy.ops.ed.undo()
    scene = bpy.context.scene
    assert scene.view_settings.view_transform == "AgX"
    assert (scene.penumbra.tone.curve, scene.penumbra.grade.lut_file) == ("NONE", "")


def test_what_cannot_come_back_is_refused_and_changes_nothing(scene, tmp_path):
    oiio.ImageBuf(LIGHT.astype(np.float32)).write(plain := str(tmp_path / "plain.png"), "uint8")
    with pytest.raises(RuntimeError, match="has no colour cube"):
        bpy.ops.penumbra.read_color_cube(filepath=plain)
    assert (scene.view_settings.view_transform, scene.penumbra.grade.enabled) == ("AgX", False)
    with pytest.raises(RuntimeError, match="camera"):
        bpy.ops.penumbra.save_color_cube(filepath=plain)
    stage.assign(scene.penumbra.grade, enabled=True, contrast=1.2)
    with pytest.raises(RuntimeError, match="Take Over View Transform first"):
        bpy.ops.penumbra.save_color_cube(filepath=plain)
    scene.view_settings.view_transform = "False Color"
    with pytest.raises(RuntimeError, match="False Color"):
        bpy.ops.penumbra.take_over_view()
    assert [path.name for path in tmp_path.iterdir()] == ["plain.png"]


def test_two_tone_curves_are_noticed_and_one_button_mends_it(chart, tmp_path, capfd):
    assert stacking_notice(chart) is None
    chart.penumbra.tone.curve = "REINHARD"
    displayed(chart, tmp_path)
    assert "AgX view adds a second tone curve" in "".join(capfd.readouterr())
    bpy.ops.penumbra.take_over_view()
    assert stacking_notice(chart) is None
    assert chart.penumbra.tone.curve == "REINHARD"


def test_the_exported_cube_does_in_opencolorio_what_the_grade_does(scene, tmp_path):
    write_cube(lut := tmp_path / "look.cube", known_grade(neutral_cube(17)), "")
    values = {"temperature": 7500, "contrast": 0.9, "saturation": 0.7, "lut_file": str(lut), "lut_strength": 0.6}
    stage.assign(scene.penumbra.grade, **values)
    bpy.ops.penumbra.export_grade(filepath=str(tmp_path / "grade"))
    colors = RANDOM.random((32, 32, 3))
    exported = ocio_apply(colors, ocio.FileTransform(str(tmp_path / "grade.cube"), interpolation=ocio.INTERP_BEST))
    expected = encode(post(decode(colors), **{f"grade__{name}": value for name, value in values.items()}))
    assert np.abs(exported - expected).max() < 1 / 255
    with pytest.raises(RuntimeError, match="own LUT"):
        bpy.ops.penumbra.export_grade(filepath=str(lut))
