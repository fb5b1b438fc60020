"""Image and Environment Texture, against Cycles."""

import sys

import bpy
import numpy as np
import OpenImageIO as oiio
import pytest

from penumbra.addon.materials import compile_world
from penumbra.addon.materials.builder import Environment
from support import rendering, stage
from support.swatches import Kit, assert_like_cycles, case, modes


def speckles(seed, size=(6, 5), channels=3, low=0.0):
    return np.random.default_rng(seed).uniform(low, 1, (*size, channels)).astype(np.float32)


def written(path, pixels, depth="uint8"):
    picture = oiio.ImageBuf(np.ascontiguousarray(pixels))
    picture.specmod().attribute("oiio:UnassociatedAlpha", 1)
    assert picture.write(str(path), depth)
    return str(path)


def loaded(path, colorspace=None, **settings):
    image = stage.assign(bpy.data.images.load(str(path)), **settings)
    if colorspace:
        image.colorspace_settings.name = colorspace
    return image


def test_interpolations_and_extensions(scene):
    image = stage.image(speckles(1))
    cases = [
        case("TexImage", {0: "p"}, image=image, **mode) for mode in modes("TexImage", "interpolation", "extension")
    ]
    cases += [case("TexImage", {0: "p"}, "Alpha", image=image, extension="CLIP"), case("TexImage", image=image)]
    assert_like_cycles(cases, per_material=9, pixels=32)


def test_projections(scene):
    image = stage.image(speckles(2))
    cases = [case("TexImage", {0: "paint"}, image=image, **mode) for mode in modes("TexImage", "projection")]
    cases += [case("TexImage", {0: "paint"}, image=image, projection="BOX", projection_blend=each) for each in (0.3, 1)]
    cases += [
        case("TexEnvironment", {0: "p"}, image=image, **mode)
        for mode in modes("TexEnvironment", "projection", "interpolation")
    ]
    cases += [case("TexEnvironment", image=image)]

    def ball(surface, at):
        return stage.ball(at, 0.48, surface, segments=16, rotation_euler=(0.4, 2.2, 0.3))

    assert_like_cycles(cases, per_material=8, subject=ball, pixels=32)


def test_colour_spaces_and_alpha(scene, tmp_path):
    def with_alpha(image):
        def build(kit):
            color, alpha = kit.node("TexImage", image=image, interpolation="Closest").outputs
            return kit.vector_math("ADD", color, alpha)

        return build

    pixels = speckles(3, channels=4, low=0.2)
    pixels[..., :3] *= pixels[..., 3:]
    cases = []
    for name, depth in (("bytes.png", "uint8"), ("floats.exr", "half"), ("words.png", "uint16")):
        # Two files: Cycles merges equal nodes, and then both would use their alpha.
        first, second = (written(tmp_path / f"{copy}{name}", pixels, depth) for copy in "ab")
        for mode in ("STRAIGHT", "PREMUL", "CHANNEL_PACKED", "NONE"):
            cases += [case("TexImage", image=loaded(first, alpha_mode=mode), interpolation="Closest", label=mode)]
            cases += [(f"{name} {mode} with its alpha", with_alpha(loaded(second, alpha_mode=mode)))]
    opaque, grey = written(tmp_path / "opaque.png", pixels[..., :3]), written(tmp_path / "grey.png", pixels[..., :1])
    for path, space in [
        (tmp_path / "abytes.png", "Non-Color"),
        (opaque, "Linear Rec.2020"),
        (opaque, "Display P3"),
        (grey, "sRGB"),
        (grey, "Non-Color"),
    ]:
        cases += [case("TexImage", image=loaded(path, space), interpolation="Closest", label=space)]
    assert_like_cycles(cases, per_material=15)


def _tiled(folder, packs):
    folder.mkdir()
    for number, size in ((1001, (4, 4)), (1002, (3, 6)), (1012, (5, 2))):
        written(folder / f"tile.{number}.png", speckles(number, size))
    image = loaded(folder / "tile.1001.png", source="TILED")
    image.tiles.new(1002), image.tiles.new(1012)
    image.reload()
    if packs:
        image.pack()
        for file in folder.iterdir():
            file.unlink()
    return image


def test_sources(scene, tmp_path):
    generated = bpy.data.images.new("Generated", 4, 4)
    generated.generated_color = (0.2, 0.5, 0.7, 1)
    packed = loaded(written(tmp_path / "packed.png", speckles(4)), "Non-Color")
    packed.pack()
    (tmp_path / "packed.png").unlink()
    missing = stage.assign(bpy.data.images.new("Missing", 1, 1), source="FILE", filepath=str(tmp_path / "missing.png"))
    blank_tiles = bpy.data.images.new("Tiles", 4, 4, tiled=True)
    blank_tiles.tiles[0].generated_color = (0.6, 0.3, 0.1, 1)
    cases = [case("TexImage", image=image) for image in (generated, packed, missing, None, blank_tiles)]
    cases += [case("TexEnvironment", image=image) for image in (missing, None)]
    cases += [case("TexImage", output="Alpha", image=missing)]

    def tiles(image):
        return lambda kit: kit.out("TexImage", {0: kit.vector_math("MULTIPLY", "uv", (2.1, 2.1, 0))}, image=image)

    cases += [(f"UDIM, packed: {packs}", tiles(_tiled(tmp_path / str(packs), packs))) for packs in (False, True)]
    count = len(bpy.data.images)
    assert_like_cycles(cases)
    assert len([image for image in bpy.data.images if image.type != "RENDER_RESULT"]) == count


def test_the_border_of_a_udim_tile_belongs_to_it(scene, tmp_path):
    """Each square has one UV all over. The tiles are 1001, 1002 and 1012; arrays have their top row first."""
    expected = {
        (0.1, 1.0): speckles(1001, (4, 4))[0, 0],
        (-1e-6, -1e-6): speckles(1001, (4, 4))[-1, 0],
        (2.0, 0.1): speckles(1002, (3, 6))[-1, -1],
        (2.0, 2.0): speckles(1012, (5, 2))[0, -1],
        (0.1, 1.001): (1, 0, 1),
        (-0.001, 0.5): (1, 0, 1),
    }
    image, surface = _tiled(tmp_path / "tiles", packs=False), stage.emission()
    image.colorspace_settings.name = "Non-Color"
    texture = stage.node(surface, "TexImage", image=image, interpolation="Closest")
    stage.connect(surface.node_tree.nodes["Emission"], {"Color": texture.outputs[0]})
    for square, uv in zip(stage.row_of([surface] * len(expected)), expected, strict=True):
        square.data.uv_layers[0].data.foreach_set("uv", uv * 4)
    shown = rendering.direct_only("DRAFT", sampling__smooth_draft=False)[..., :3]
    assert shown[4] == pytest.approx(np.repeat(list(expected.values()), 8, axis=0), abs=0.005)


@pytest.mark.parametrize("frame", [3, 9])
def test_sequences(scene, tmp_path, frame):
    for number in range(1, 8):
        written(tmp_path / f"shot{number:03}.png", speckles(number))
    image = loaded(tmp_path / "shot001.png", "Non-Color", source="SEQUENCE")

    def playing(**settings):
        def build(kit):
            node = kit.node("TexImage", image=image)
            stage.assign(node.image_user, **settings)
            return node.outputs[0]

        return str(settings), build

    scene.frame_set(frame)
    cases = [playing(frame_duration=5), playing(frame_duration=4, use_cyclic=True, frame_start=5, frame_offset=2)]
    assert_like_cycles(cases)


def test_a_movie(scene, tmp_path):
    """Three plain frames, filmed by Blender's own sequencer."""
    strips = scene.sequence_editor_create().strips
    for frame, grey in ((1, 0.2), (2, 0.9), (3, 0.5)):
        strips.new_effect("Grey", "COLOR", 1, frame, length=1).color = (grey,) * 3
    scene.frame_end, scene.render.image_settings.media_type = 3, "VIDEO"
    scene.render.filepath = str(tmp_path / "movie.mkv")
    bpy.ops.render.render(animation=True)
    stage.clear().frame_set(2)

    def playing(offset):
        def build(kit):
            node = kit.node("TexImage", image=loaded(tmp_path / "movie.mkv"))
            stage.assign(node.image_user, frame_duration=3, frame_offset=offset)
            return node.outputs[0]

        return f"offset {offset}", build

    assert_like_cycles([playing(0), playing(1)])


def test_more_images_than_samplers(scene, capfd):
    def total(kit):
        color = (0, 0, 0)
        for seed in range(34):
            image = stage.image(speckles(seed, (2 + seed % 3, 3)) * 0.15)
            color = kit.vector_math("ADD", kit.out("TexImage", image=image), color)
        return color

    assert_like_cycles([("sum", total)])
    assert "more images than this GPU has samplers" in "".join(capfd.readouterr())


def sum_of_images(kit, count):
    """Each is of one colour, and together they are (0.8, 0.4, 0.2)."""
    total, shares = (0, 0, 0), np.arange(1, count + 1) / (count * (count + 1) / 2)
    for share in shares:
        image = stage.image(np.full((2, 2, 3), share * np.array([0.8, 0.4, 0.2])))
        total = kit.vector_math("ADD", kit.out("TexImage", image=image), total)
    return total


def test_many_images_leave_room_for_the_passes_that_bind_the_most(scene, monkeypatch):
    """Toon glass in fog and in a mirror, under many lamps that have patterns and bounce through a grid."""
    programs, counts = sys.modules["penumbra.addon.device.program"], {}
    compile_program = programs._compile

    def counting(source, inputs, *rest):
        samplers = sum(kind == "sampler" for _, (kind, _) in inputs)
        counts[source.fragment] = max(samplers, counts.get(source.fragment, 0))
        return compile_program(source, inputs, *rest)

    monkeypatch.setattr(programs, "_compile", counting)
    stage.plane(8, stage.principled(roughness=0.1, Metallic=1))
    glass = stage.principled(Transmission_Weight=0.5)
    glass.penumbra.toon.mode = "TOON"
    stage.ball((0, 0, 1), surface=glass, segments=8)
    lamps = [stage.light("POINT", 30, (index - 4, -2, 3)).data for index in range(9)]
    stage.connect(lamps[0].node_tree.nodes["Emission"], {"Color": stage.node(lamps[0], "TexChecker").outputs[0]})
    stage.sky((0.2, 0.2, 0.2))
    stage.camera((0, -7, 2), (0, 0, 0.5))
    stage.resize(48, 32)
    stage.connect(glass.node_tree.nodes["Principled BSDF"], {"Base Color": sum_of_images(Kit(glass), 20)})
    rendering.penumbra(sampling__render=2, gi__method="LPV", volumes__height_fog__enabled=True)
    assert {"transparency/forward.frag.glsl", "bvh/surface.frag.glsl"} <= counts.keys()
    assert max(counts.values()) <= 32, counts
    (notice,) = rendering.warnings()
    assert "more images than this GPU has samplers" in notice


@pytest.mark.parametrize(("count", "fits"), [(18, True), (20, False)])
def test_a_blended_material_keeps_its_images_whole_while_they_fit(scene, count, fits):
    surfaces = [stage.principled((0, 0, 0), Alpha=0.5, Emission_Strength=strength) for strength in (1, 2)]
    for each in surfaces:
        stage.connect(each.node_tree.nodes["Principled BSDF"], {"Emission Color": sum_of_images(Kit(each), count)})
    stage.row_of(surfaces)
    stage.light("SUN", 1, (0, 0, -1))
    shown = rendering.penumbra("DRAFT")[4, 4::8, :3]
    assert shown == pytest.approx(np.outer([0.5, 1], [0.8, 0.4, 0.2]), abs=0.005)
    assert len(rendering.warnings()) == (0 if fits else 2)


def test_a_changed_image_changes_the_worlds_light(scene, tmp_path, gpu_context):
    """The light of a world is kept from render to render while its image stays the same."""
    path = tmp_path / "sky.exr"
    image = loaded(written(path, np.full((2, 4, 3), 0.25, np.float32), "half"))
    stage.environment(image)

    def fingerprint():
        return compile_world(scene.world, Environment(scene)).fingerprint

    before = fingerprint()
    assert fingerprint() == before
    written(path, np.full((2, 4, 3), 0.5, np.float32), "half")
    stale = fingerprint()
    image.reload()
    reloaded = fingerprint()
    assert reloaded not in (before, stale)
    image.pixels[0] = 1
    assert fingerprint() != reloaded
