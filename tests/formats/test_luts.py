"""LUT files: reading them, applying them on the GPU, and refusing bad ones."""

import re

import numpy as np
import OpenImageIO as oiio
import PyOpenColorIO as ocio
import pytest

from penumbra.addon.errors import PenumbraError
from penumbra.addon.formats import color_cube
from penumbra.addon.formats.lut import neutral_cube
from penumbra.addon.formats.lut_files import read_lut, write_cube
from support.post import decode, encode, known_grade, ocio_apply, post

COLORS = np.random.default_rng(5).random((32, 32, 3))
COLORS[0, :8] = neutral_cube(2).reshape(8, 3)
COLORS[1] = COLORS[1, :, :1]  # greys lie where six tetrahedra meet


def rows(values, pattern="{:.6f} {:.6f} {:.6f}"):
    return "".join(pattern.format(*row) + "\n" for row in values.reshape(-1, values.shape[-1]))


ROUGH = np.random.default_rng(6).random((4, 4, 4, 3))  # here any other interpolation is far off
CURVES = np.linspace(0, 1, 5)[:, None] ** (0.5, 1, 2)
BLUE_FASTEST = ROUGH.transpose(2, 1, 0, 3)
INDICES = np.indices((4, 4, 4)).transpose(1, 2, 3, 0)
TEXTS = {
    "plain.cube": 'TITLE "Été"\n# a note\nLUT_3D_SIZE 4\n' + rows(ROUGH),
    "domain.cube": "LUT_3D_SIZE 4\nDOMAIN_MIN -0.1 0.1 0.0\nDOMAIN_MAX 1.5 0.9 2.0\n" + rows(ROUGH),
    "curves.cube": "LUT_1D_SIZE 5\n" + rows(CURVES),
    "shaper.cube": "LUT_1D_SIZE 5\nLUT_1D_INPUT_RANGE -0.5 1.5\nLUT_3D_SIZE 4\nLUT_3D_INPUT_RANGE 0.0 0.8\n"
    + rows(CURVES)
    + rows(ROUGH),
    "flame.3dl": "0 341 682 1023\n" + rows(BLUE_FASTEST * 4095, "{:.0f} {:.0f} {:.0f}"),
    "lustre.3dl": "3DMESH\nMesh 2 12\n0 200 600 1023\n"
    + rows(BLUE_FASTEST * 4095, "{:.0f} {:.0f} {:.0f}")
    + "LUT8\ngamma 1.0\n",
    "cube.csp": "CSPLUTV100\n3D\nBEGIN METADATA\nÉté\nEND METADATA\n"
    + "3\n0.0 0.3 2.0\n0.0 0.5 1.0\n" * 3
    + "4 4 4\n"
    + rows(ROUGH),
    "curves.csp": "CSPLUTV100\n1D\n" + "3\n0.0 0.3 2.0\n0.0 0.5 1.0\n" * 3 + "5\n" + rows(CURVES),
    "sony.spi3d": "SPILUT 1.0\n3 3\n4 4 4\n"
    + rows(np.concatenate([INDICES, BLUE_FASTEST], axis=3), "{:.0f} {:.0f} {:.0f} {:.6f} {:.6f} {:.6f}"),
}
SPELLINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "lower case": lambda text: text.lower().encode(),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "decimal commas": lambda text: text.replace(".", ",").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


def written(folder, name, data):
    path = folder / name
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def through(path, colors=COLORS, **settings):
    return encode(post(decode(colors), grade__lut_file=str(path), **settings))


def by_opencolorio(path):
    return ocio_apply(COLORS, ocio.FileTransform(str(path), interpolation=ocio.INTERP_BEST))


def save(path, pixels, format="uint16"):
    assert oiio.ImageBuf(np.ascontiguousarray(pixels, np.float32)).write(str(path), format)
    return path


@pytest.mark.parametrize("name", TEXTS)
def test_a_text_lut_matches_opencolorio(tmp_path, name):
    path = written(tmp_path, name, TEXTS[name])
    assert np.abs(through(path) - by_opencolorio(path)).max() < 0.25 / 255


@pytest.mark.parametrize("name", TEXTS)
def test_spelling_makes_no_difference(tmp_path, name):
    clean = vars(read_lut(written(tmp_path, name, TEXTS[name])))
    for spelling, respell in SPELLINGS.items():
        other = vars(read_lut(written(tmp_path, f"{spelling} {name}".upper(), respell(TEXTS[name]))))
        assert all(np.array_equal(clean[field], other[field]) for field in clean), spelling


@pytest.mark.parametrize("name", TEXTS)
def test_a_truncated_lut_is_refused_by_name(tmp_path, name):
    text = TEXTS[name]
    for length in range(0, len(text) - 30, 7):
        with pytest.raises(PenumbraError, match=f"{length}{name}: "):
            read_lut(written(tmp_path, f"{length}{name}", text[:length]))
    with pytest.raises(PenumbraError, match="truncated"):
        read_lut(written(tmp_path, name, text[:-45]))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.cube", "LUT_3D_SIZE 4000\n0 0 0\n", "size of 4000 exceeds the limit of 129"),
        ("a.cube", "LUT_1D_SIZE 1000000\n0 0 0\n", "exceeds the limit of 65536"),
        ("a.spi3d", "SPILUT 1.0\n3 3\n999 999 999\n", "exceeds the limit of 129"),
        ("a.cube", "LUT_3D_SIZE 1\n0 0 0\n", "2 or more"),
        ("a.cube", "LUT_1D_SIZE 2\n0 0 0\n1 nan 1\n", "line 3 should have 3 numbers"),
        ("a.cube", "LUT_1D_SIZE 2\n0 0 0\n1 1 1\n1 1 1\n", "3 rows, but its size calls for 2"),
        ("a.cube", "LUT_1D_SIZE 2\nDOMAIN_MAX 0 0 0\n0 0 0\n1 1 1\n", "range is empty"),
        ("a.cube", "<html>\n", "neither LUT_3D_SIZE"),
        ("a.png", "not a picture", "not an image"),
        ("a.xmp", "", "does not end in one of .cube"),
    ],
)
def test_a_bad_lut_names_its_fault(tmp_path, name, text, cause):
    with pytest.raises(PenumbraError, match=f"{name}: .*{cause}"):
        read_lut(written(tmp_path, name, text))


def test_a_missing_lut_is_named_and_a_changed_one_is_read_again(tmp_path):
    with pytest.raises(PenumbraError, match=r"a\.cube: No such file"):
        read_lut(tmp_path / "a.cube")
    for size in (2, 3):
        write_cube(tmp_path / "a.cube", neutral_cube(size), 'a "quoted"\ntitle')
        assert np.array_equal(read_lut(tmp_path / "a.cube").cube, neutral_cube(size))


LAYOUTS = {
    "Hald": lambda cube: cube.reshape(64, 64, 3),
    "vertical strip": lambda cube: cube.reshape(256, 16, 3),
    "Unreal strip": np.hstack,
    "Unity strip": lambda cube: np.hstack(cube)[::-1],
    "grid of tiles": lambda cube: np.vstack([np.hstack(row) for row in cube.reshape(4, 4, 16, 16, 3)]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_grade_comes_back_from_each_image_layout(tmp_path, layout):
    neutral = LAYOUTS[layout](neutral_cube(16))
    assert np.abs(through(save(tmp_path / "neutral.png", neutral, "uint8")) - COLORS).max() < 0.01 / 255
    graded = save(tmp_path / "graded.PNG", known_grade(neutral))
    assert np.abs(through(graded) - known_grade(COLORS)).max() < 1 / 255


def test_the_colour_cube_survives_jpeg_but_not_cropping(tmp_path):
    graded = known_grade(color_cube.embed(COLORS))
    assert np.abs(through(save(tmp_path / "a.jpg", graded, "uint8")) - known_grade(COLORS)).mean() < 1 / 255
    for index, cropped in enumerate((graded[:-1], np.roll(graded, 1, axis=1))):
        with pytest.raises(PenumbraError, match="must not be cropped"):
            read_lut(save(tmp_path / f"{index}.png", cropped))


def test_a_large_picture_keeps_its_size_with_the_cube_in_it():
    embedded = color_cube.embed(np.full((720, 1400, 3), 0.5, np.float32))
    assert embedded.shape == (720, 1400, 3)
    assert np.array_equal(color_cube.extract(embedded), neutral_cube(color_cube.SIZE))


def test_a_truncated_image_is_refused(tmp_path):
    whole = save(tmp_path / "whole.png", np.hstack(ROUGH.repeat(4, 0).repeat(4, 1).repeat(4, 2))).read_bytes()
    with pytest.raises(PenumbraError, match=r"half\.png: it is truncated"):
        read_lut(written(tmp_path, "half.png", whole[: len(whole) // 2]))


def test_strength_mixes_and_highlights_can_be_kept(tmp_path):
    path = written(tmp_path, "plain.cube", TEXTS["plain.cube"])
    assert through(path, grade__lut_strength=0.25) == pytest.approx(0.75 * COLORS + 0.25 * through(path), abs=1e-4)
    write_cube(path := tmp_path / "neutral.cube", neutral_cube(2), "")
    assert through(path, COLORS * 3) == pytest.approx((COLORS * 3).clip(0, 1), abs=1e-4)
    assert through(path, COLORS * 3, grade__lut_keep_highlights=True) == pytest.approx(COLORS * 3, abs=1e-3)


@pytest.mark.parametrize(
    ("space", "output", "source", "target"),
    [
        ("LINEAR", "SAME", "Linear Rec.709", "Linear Rec.709"),
        ("REC1886", "SAME", "Rec.1886", "Rec.1886"),
        ("ACESCCT", "SAME", "ACEScct", "ACEScct"),
        ("LOGC3", "REC1886", "ARRI LogC3 (EI800)", "Rec.1886"),
        ("LOGC4", "REC1886", "ARRI LogC4", "Rec.1886"),
        ("SLOG3", "REC1886", "S-Log3 S-Gamut3.Cine", "Rec.1886"),
        ("VLOG", "SRGB", "V-Log V-Gamut", "sRGB"),
        ("LOG3G10", "SRGB", "Log3G10 REDWideGamutRGB", "sRGB"),
        ("DAVINCI", "SAME", "DaVinci Intermediate WideGamut", "DaVinci Intermediate WideGamut"),
    ],
)
def test_a_lut_is_applied_in_its_own_colour_space(tmp_path, space, output, source, target):
    write_cube(path := tmp_path / "a.cube", known_grade(neutral_cube(9)), "")
    light = COLORS**3 * 8
    expected = ocio_apply(
        light,
        ocio.ColorSpaceTransform("Linear Rec.709", source),
        ocio.FileTransform(str(path), interpolation=ocio.INTERP_BEST),
        ocio.ColorSpaceTransform(target, "Linear Rec.709"),
    )
    result = post(light, grade__lut_file=str(path), grade__lut_space=space, grade__lut_output=output)
    assert result == pytest.approx(expected, rel=2e-3, abs=1e-3)


def test_the_corpus_loads_and_matches_opencolorio(corpus, tmp_path):
    files = sorted((corpus / "luts").iterdir())
    assert files
    for path in files:
        result = through(path)
        if path.suffix != ".png":
            # OpenColorIO takes no title in a file with a shaper.
            untitled = written(tmp_path, path.name, re.sub(rb"TITLE.*", b"", path.read_bytes()))
            assert np.abs(result - by_opencolorio(untitled)).max() < 1 / 255, path.name
        elif "neutral" in path.name or path.name == "hald.4.png":
            own_fault = 3.7 if "godot" in path.name else 0  # that file's entries are off by this much
            assert np.abs(result - COLORS).max() < (own_fault + 0.01) / 255, path.name
        else:
            assert 5 / 255 < np.abs(result - COLORS).mean() < 0.2, path.name
