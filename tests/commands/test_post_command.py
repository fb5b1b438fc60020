"""`penumbra post` on files."""

import argparse
import hashlib
import subprocess
import sys
from pathlib import Path

import bpy
import numpy as np
import OpenImageIO as oiio
import pytest

from penumbra.addon.commands import post as command
from penumbra.addon.errors import PenumbraError
from penumbra.addon.formats import image_files
from support import rendering, stage
from support.post import decode, encode

BRIGHTER = ("--set", "exposure.mode=MANUAL", "--set", "exposure.stops=1")
EFFECTS = ("dof", "motion_blur", "exposure", "bloom", "flare", "trails", "aberration", "vignette", "grain")
WHOLE_CHAIN = [f"--set={each}.enabled=true" for each in EFFECTS] + ["--set=tone.curve=AGX", "--set=grade.contrast=1.1"]
PIXELS = np.random.default_rng(2).random((24, 32, 8)).astype(np.float32)


def run(*arguments):
    parser = argparse.ArgumentParser()
    command.add_parser(parser.add_subparsers())
    args = parser.parse_args(["post", *map(str, arguments)])
    args.run(args)


def write(path, pixels, names=None, format="float", windows=None, **attributes):
    spec = oiio.ImageSpec(pixels.shape[1], pixels.shape[0], pixels.shape[2], format)
    if names:
        spec.channelnames, spec.alpha_channel = names, -1
    if windows:
        spec.x, spec.y, spec.full_x, spec.full_y, spec.full_width, spec.full_height = windows
    for name, value in {"oiio:UnassociatedAlpha": 1, **attributes}.items():
        spec.attribute(name, value)
    file = oiio.ImageOutput.create(str(path))
    assert file.open(str(path), spec)
    assert file.write_image(np.ascontiguousarray(pixels, np.float32))
    file.close()
    return path


def parts(path):
    """Each part's spec and stored values."""
    with image_files.opened(path) as file:
        found = []
        while file.seek_subimage(len(found), 0):
            found.append((oiio.ImageSpec(file.spec()), file.read_image("float")))
    return found


def stored(path):
    return parts(path)[0][1]


def channels(path):
    return {name: pixels[..., index] for spec, pixels in parts(path) for index, name in enumerate(spec.channelnames)}


def windows(spec):
    return spec.x, spec.y, spec.width, spec.height, spec.full_x, spec.full_y, spec.full_width, spec.full_height


@pytest.mark.parametrize(("name", "format"), [("a.png", "uint8"), ("a.png", "uint16"), ("a.TIF", "uint16")])
def test_an_integer_file_is_worked_on_as_light_and_keeps_its_alpha(tmp_path, name, format):
    source = write(tmp_path / name, PIXELS[..., :4] * 0.9 + 0.1, format=format)
    run(source, "-o", tmp_path / "same")
    assert np.abs(stored(tmp_path / "same" / name) - stored(source)).max() < 5e-5
    run(source, "-o", tmp_path / "out", *BRIGHTER)
    (spec, result), before = parts(tmp_path / "out" / name)[0], stored(source)
    assert spec.format == oiio.TypeDesc(format)
    assert result[..., :3] == pytest.approx(encode(2 * decode(before[..., :3])).clip(0, 1), abs=0.51 / 255)
    assert np.array_equal(result[..., 3], before[..., 3])


def test_the_command_works_in_a_process_of_its_own(tmp_path):
    (tmp_path / "penumbra").symlink_to(Path(__file__).parents[2])
    write(tmp_path / "a.exr", PIXELS[..., :3])
    start = "import sys; from penumbra.addon.cli import main; sys.exit(main())"
    arguments = [sys.executable, "-c", start, "post", "a.exr", "-o", "b.exr", *BRIGHTER]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, f"[{'#' * 24}] 1/1 b.exr\n")
    assert stored(tmp_path / "b.exr") == pytest.approx(2 * PIXELS[..., :3])


def test_formats_convert_into_each_other(tmp_path):
    source = write(tmp_path / "grey.jpg", np.full((16, 16, 1), 0.4), format="uint8", Orientation=6)
    for name, bits, expected in [("a.exr", 32, decode(0.4)), ("a.tif", 32, decode(0.4)), ("a.jpeg", 8, 0.4)]:
        run(source, "-o", tmp_path / name, "--bits", bits)
        assert stored(tmp_path / name) == pytest.approx(np.full((16, 16, 3), expected), abs=0.002)
        run(tmp_path / name, "-o", tmp_path / "back.png")
        assert stored(tmp_path / "back.png") == pytest.approx(np.full((16, 16, 3), 0.4), abs=0.002)
    assert parts(tmp_path / "a.jpeg")[0][0].getattribute("Orientation") == 6


def test_the_input_colour_space_is_read_or_given(tmp_path):
    red_in_acescg = np.array([[[0.6131, 0.0702, 0.0206]]])
    tagged = write(tmp_path / "tagged.exr", red_in_acescg, colorInteropID="lin_ap1_scene")
    for arguments in ([tagged], [write(tmp_path / "plain.exr", red_in_acescg), "--input-space", "acescg"]):
        run(*arguments, "-o", tmp_path / "out.png")
        assert stored(tmp_path / "out.png")[0, 0] == pytest.approx([1, 0, 0], abs=0.004)
    run(tagged, "-o", tmp_path / "out.exr", *BRIGHTER)
    assert stored(tmp_path / "out.exr") == pytest.approx(2 * red_in_acescg, abs=1e-4)


def test_other_layers_and_both_windows_survive(tmp_path):
    names = ("R", "G", "B", "A", "Z", "diffuse.R", "diffuse.G", "diffuse.B")
    source = write(tmp_path / "a.exr", PIXELS, names, windows=(-4, 3, 0, 0, 40, 20), shot="10a")
    for layer, changed in (([], names[:3]), (["--layer", "diffuse"], names[5:])):
        run(source, "-o", tmp_path / "b.exr", *BRIGHTER, *layer)
        before, after = channels(source), channels(tmp_path / "b.exr")
        for name in names:
            assert after[name] == pytest.approx(before[name] * (2 if name in changed else 1), rel=1e-6)
    spec = parts(tmp_path / "b.exr")[0][0]
    assert windows(spec) == (-4, 3, 32, 24, 0, 0, 40, 20)
    assert spec.getattribute("shot") == "10a"
    run(source, "-o", tmp_path / "b.png")
    alpha = np.zeros((20, 40))
    alpha[3:, :28] = PIXELS[:17, 4:, 3]
    assert stored(tmp_path / "b.png")[..., 3] == pytest.approx(alpha, abs=0.002)


def test_blenders_own_layers_give_the_blurs_that_cycles_renders(scene, tmp_path):
    stage.resize(160, 96)
    camera = stage.camera((0, -4, 0), lens=50)
    ball = stage.ball((-0.9, 0, -0.3), 0.2, stage.emission((1, 0.5, 0.2)))
    ball.keyframe_insert("location", frame=0)
    ball.location = (0.9, 0, 0.3)
    ball.keyframe_insert("location", frame=2)
    for curve in ball.animation_data.action.layers[0].strips[0].channelbags[0].fcurves:
        curve.keyframe_points[0].interpolation = "LINEAR"
    stage.ball((-0.5, -2, 0.2), 0.08, stage.emission((0.2, 0.5, 1)))
    rendering.use_cycles(16)
    stage.assign(scene.view_layers[0], use_pass_z=True, use_pass_normal=True, use_pass_vector=True)
    scene.render.image_settings.media_type = "MULTI_LAYER_IMAGE"
    scene.render.filepath = str(source := tmp_path / "layers.exr")
    bpy.ops.render.render(write_still=True)
    run(source, "-o", tmp_path / "out.exr", "--f-stop", 0.2, "--shutter", 0.5)

    stage.assign(camera.data.dof, use_dof=True, focus_distance=3.8, aperture_fstop=0.2)
    scene.render.use_motion_blur = True
    truth = rendering.cycles(64)
    assert rendering.relative_error(stored(tmp_path / "out.exr"), truth) < 0.12
    assert rendering.relative_error(stored(source), truth) > 0.5
    before, after = channels(source), channels(tmp_path / "out.exr")
    assert list(before) == list(after)
    assert all(np.array_equal(before[name], after[name]) for name in before if "Combined" not in name)


def test_occlusion_from_depth_and_world_normals_follows_cycles_own(scene, tmp_path):
    stage.resize(128, 80)
    stage.camera((3, -4, 2.5), (0, 0, 0.3), lens=35)
    stage.plane(40, stage.emission())
    stage.ball((-0.8, 0, 0.6), 0.6, stage.emission())
    stage.box((0.8, 0.3, 0.5), surface=stage.emission())
    stage.sky((1, 1, 1))
    rendering.use_cycles(32)
    scene.world.light_settings.distance = 1
    stage.assign(scene.view_layers[0], use_pass_z=True, use_pass_normal=True, use_pass_ambient_occlusion=True)
    scene.render.image_settings.media_type = "MULTI_LAYER_IMAGE"
    scene.render.filepath = str(source := tmp_path / "layers.exr")
    bpy.ops.render.render(write_still=True)
    run(source, "-o", tmp_path / "out.exr", "--focal-length", 35, "--set", "ao.distance=1")
    found = channels(tmp_path / "out.exr")
    ours, truth = (
        found[f"ViewLayer.{name}.R"][found["ViewLayer.Depth.Z"] < 12] for name in ("Combined", "Ambient Occlusion")
    )
    assert np.corrcoef(ours, truth)[0, 1] > 0.8
    assert ours.mean() == pytest.approx(truth.mean(), abs=0.03)


def test_a_lacking_layer_is_named(tmp_path, capsys):
    source = write(tmp_path / "a.exr", PIXELS[..., :6], ("R", "G", "B", "N.X", "N.Y", "N.Z"))
    run(source, "-o", tmp_path / "b.exr", "--focus", 2, "--set", "motion_blur.enabled=on", "--set", "ao.enabled=on")
    said = capsys.readouterr().err
    assert f"Depth of field is left out: {source} has no depth layer. Its layers are: rgba, N" in said
    assert f"Motion blur is left out: {source} has no motion layer" in said
    assert f"Ambient occlusion is left out: {source} has no depth layer" in said
    assert "1/1" in said
    run(
        write(tmp_path / "z.exr", PIXELS[..., :4], ("R", "G", "B", "Z")),
        "-o",
        tmp_path / "b.exr",
        "--set=ao.strength=2",
    )
    assert "has no normal layer. Its layers are: rgba, depth" in capsys.readouterr().err


def test_nan_and_infinity_do_not_spread(tmp_path):
    clean = np.full((24, 32, 6), (0.5, 0.5, 0.5, 5, 4, 1), np.float32)
    broken = clean.copy()
    broken[5, 5], broken[12, 20, 1], broken[0, 0, 2], broken[18, 9, 3:] = np.nan, np.inf, -np.inf, np.inf
    for name, pixels in (("clean", clean), ("broken", broken)):
        source = write(tmp_path / f"{name}.exr", pixels, ("R", "G", "B", "Z", "forward.u", "forward.v"))
        run(source, "-o", tmp_path / "out", *WHOLE_CHAIN, "--focus", 1)
    assert stored(tmp_path / "out/broken.exr")[..., :3] == pytest.approx(
        stored(tmp_path / "out/clean.exr")[..., :3], abs=1e-3
    )


def test_exposure_follows_its_time_constant_through_a_sequence(tmp_path):
    for frame in range(1, 17):
        write(tmp_path / f"a.{frame:04}.exr", np.full((8, 8, 3), 0.18 * (16 if frame > 4 else 1)))
    run(tmp_path / "a.####.exr", "-o", tmp_path / "b_%02d.exr", "--fps", 10, "--set", "exposure.adaptation_time=0.4")
    stops = [np.log2(stored(tmp_path / f"b_{frame:02}.exr")[0, 0, 0] / 0.18) for frame in range(4, 17)]
    assert stops == pytest.approx([0, *(4 * np.exp(-np.arange(1, 13) / 4))], abs=0.01)


def test_a_frame_alone_equals_that_frame_of_a_whole_run_and_trails_fade(tmp_path):
    for frame in range(1, 8):
        pixels = np.full((32, 128, 3), 0.05)
        pixels[12:20, 14 * frame : 14 * frame + 8] = 10
        write(tmp_path / f"a{frame}.exr", pixels)
    look = ("--set=exposure.enabled=1", "--set=trails.duration=0.2", "--set=grain.enabled=1")
    run(*tmp_path.glob("*.exr"), "-o", tmp_path / "all", *look)
    run(tmp_path / "a#.exr", "-o", tmp_path / "one", "--frames", 6, *look)
    assert [path.name for path in (tmp_path / "one").iterdir()] == ["a6.exr"]
    result = stored(tmp_path / "one/a6.exr")
    assert np.array_equal(result, stored(tmp_path / "all/a6.exr"))
    ghosts = [result[15:17, 14 * frame + 3 : 14 * frame + 5].mean() - result[:4].mean() for frame in range(1, 6)]
    ages = np.arange(5, 0, -1) / 24 / 0.2
    assert ghosts == pytest.approx(((np.exp(4 - 4 * ages) - 1) / np.expm1(4)).clip(0), abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("a1.png -o a1.png", "never overwritten"),
        ("a1.png -o .", "never overwritten"),
        ("a1.png -o link.png", "never overwritten"),
        ("a#.png --frames 2 -o a1.png", "never overwritten"),
        ("a1.png a2.png -o b.png", "Several images"),
        ("a1.png -o b.gif", "must end in one of .png"),
        ("a1.png -o a2.png/b.png", "Cannot write a2.png/b.png"),
        ("a1.png gone.png -o out", "gone.png: there is no such file"),
        ("b##.png -o out", "No file matches"),
        ("a#.png --frames 5-9 -o out", "from 5 to 9"),
        ("cut.exr -o out", "cut.exr: it is truncated"),
        ("a1.png -o b.png --layer sky", "no colour layer 'sky'. Its layers are: rgba"),
        ("a1.png -o b.png --input-space mars", "no colour space 'mars'"),
        ("a1.png -o b.png --set grade.lut_file=gone.cube", "gone.cube: No such file"),
        ("a1.png -o b.png --set blom.size=0.1", "did you mean 'bloom.size'"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_touched(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    for name in ("a1.png", "a2.png", "cut.exr"):
        write(tmp_path / name, PIXELS[..., :3])
    (tmp_path / "cut.exr").write_bytes((tmp_path / "cut.exr").read_bytes()[:-500])
    (tmp_path / "link.png").symlink_to("a1.png")
    before = {path: hashlib.sha1(path.read_bytes()).digest() for path in tmp_path.iterdir()}
    with pytest.raises(PenumbraError, match=cause):
        run(*arguments.split())
    assert {path: hashlib.sha1(path.read_bytes()).digest() for path in tmp_path.iterdir()} == before


def test_an_interrupted_write_leaves_the_old_file_and_no_half_one(tmp_path, monkeypatch):
    source = write(tmp_path / "a.exr", PIXELS[..., :3])
    (output := tmp_path / "b.exr").write_text("the earlier result")

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(image_files, "_check", interrupt)  # first called once the file is open
    with pytest.raises(KeyboardInterrupt):
        run(source, "-o", output)
    assert output.read_text() == "the earlier result"
    assert sorted(tmp_path.iterdir()) == [source, output]


@pytest.mark.sweep
def test_the_corpus_goes_through_the_whole_chain(corpus, tmp_path):
    files = sorted((corpus / "exr").iterdir())
    assert files
    run(*files, "-o", tmp_path, *WHOLE_CHAIN)
    for path in files:
        for (spec, before), (new_spec, after) in zip(parts(path), parts(tmp_path / path.name), strict=True):
            assert (windows(spec), spec.channelnames) == (windows(new_spec), new_spec.channelnames)
            if "R" in spec.channelnames:
                assert np.isfinite(after).all()
                assert 0.02 < after[..., :3].mean() < 0.7, path.name
                assert not np.array_equal(before, after)
            else:
                assert np.array_equal(before, after)


@pytest.fixture
def flame(tmp_path):
    """Light without alpha, beside a solid block."""
    pixels = np.zeros((32, 48, 4), np.float32)
    pixels[12:20, 8:16], pixels[12:20, 36:44] = (3, 0.8, 0.1, 0), (0.2, 0.3, 0.4, 1)
    return write(tmp_path / "flame.exr", pixels)


@pytest.mark.parametrize("name", ["out.png", "out.tif"])
def test_light_without_alpha_is_named_or_kept(flame, tmp_path, capfd, name):
    effects = ("--set", "bloom.strength=0.3", "--set", "tone.curve=AGX")
    run(flame, "-o", tmp_path / name, *effects)
    assert "--keep-glow" in capfd.readouterr().err
    assert stored(tmp_path / name)[16, 12, 3] == 0
    run(flame, "-o", tmp_path / "whole.exr", *effects)
    run(flame, "-o", tmp_path / name, *effects, "--keep-glow")
    assert "Warning" not in capfd.readouterr().err
    kept, light = stored(tmp_path / name), stored(tmp_path / "whole.exr")[..., :3].clip(0, 1)
    assert light[16, 12, 0] > 0.5 and light[16, 20, 0] > 0.002
    assert encode(decode(kept[..., :3]) * kept[..., 3:]) == pytest.approx(encode(light), abs=1.5 / 255)
    assert kept[16, 40, 3] == 1 and kept[0, -1, 3] < 0.05


def test_the_soft_edge_of_a_bright_surface_is_no_glow(tmp_path, capfd):
    alpha = np.linspace(0, 1, 64, dtype=np.float32).reshape(8, 8, 1)
    run(write(tmp_path / "edge.exr", alpha * np.array([4, 4, 4, 1])), "-o", tmp_path / "out.png")
    assert "Warning" not in capfd.readouterr().err


@pytest.mark.parametrize(
    ("setting", "advice"),
    [("lines.enabled=true", "Outline node"), ("toon.bands=2", "Cel Shade node"), ("quality=DRAFT", "penumbra render")],
)
def test_a_setting_of_the_engine_is_said_to_need_a_scene(flame, tmp_path, setting, advice):
    with pytest.raises(PenumbraError, match=f"needs a scene.*{advice}"):
        run(flame, "-o", tmp_path / "out.png", "--set", setting)


def test_wildcards_work_without_a_shell_that_expands_them(tmp_path):
    (tmp_path / "take [2]").mkdir()
    for name in ("a.png", "b.png", "c.tif"):
        write(tmp_path / "take [2]" / name, PIXELS[..., :3], format="uint8")
    run(tmp_path / "take [2]/*.png", "-o", tmp_path / "out")
    assert sorted(each.name for each in (tmp_path / "out").iterdir()) == ["a.png", "b.png"]
    with pytest.raises(PenumbraError, match="No file matches"):
        run(tmp_path / "*.jpg", "-o", tmp_path / "out")
