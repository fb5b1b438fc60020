"""Panoramic cameras against Cycles'."""

import math

import bpy
import numpy as np
import pytest

from support import rendering, stage
from support.mattes import read_mattes

LENSES = {
    "equirectangular": {},
    "a part of it": {"latitude_min": -0.3, "latitude_max": 1.1, "longitude_min": -2.4, "longitude_max": 0.7},
    "equisolid": {"panorama_type": "FISHEYE_EQUISOLID", "fisheye_lens": 9.5, "fisheye_fov": 3.3},
    "shifted": {"panorama_type": "FISHEYE_EQUISOLID", "sensor_fit": "VERTICAL", "shift_x": 0.2, "shift_y": -0.1},
    "shifted, wide": {"shift_x": 0.2, "shift_y": 0.1},
    "equidistant": {"panorama_type": "FISHEYE_EQUIDISTANT", "fisheye_fov": 5},
    "polynomial": {"panorama_type": "FISHEYE_LENS_POLYNOMIAL", "fisheye_polynomial_k1": -0.07},
    "mirror ball": {"panorama_type": "MIRRORBALL"},
    "cube face": {"panorama_type": "EQUIANGULAR_CUBEMAP_FACE"},
    "cylinder": {"panorama_type": "CENTRAL_CYLINDRICAL", "central_cylindrical_radius": 1.4},
}


def panoramic_camera(**values):
    return stage.camera((0.3, -0.4, 1.2), (1, 3, 1.5), **{"type": "PANO", "panorama_type": "EQUIRECTANGULAR", **values})


def signposts():
    """A colour for every direction, and edges all round."""
    world = bpy.context.scene.world
    direction = stage.node(world, "TexCoord").outputs["Generated"]
    stage.sky(stage.node(world, "VectorMath", {0: direction, 1: (1, 1, 1)}).outputs[0])
    black = stage.emission((0, 0, 0))
    return [
        stage.box((4 * math.cos(turn), 4 * math.sin(turn), turn % 3 * 2 - 1), (1.5,) * 3, black, name=f"Post {turn}")
        for turn in range(7)
    ]


@pytest.mark.parametrize(
    "lens",
    [it if it in ("equirectangular", "equisolid") else pytest.param(it, marks=pytest.mark.sweep) for it in LENSES],
)
def test_every_lens_looks_where_cycles_does(scene, lens):
    stage.resize(80, 48)
    signposts()
    panoramic_camera(**LENSES[lens])
    ours, theirs = rendering.penumbra(sampling__render=8), rendering.cycles(128)
    assert rendering.relative_error(ours, theirs) < 0.01
    assert np.abs(ours[..., 3] - theirs[..., 3]).mean() < 0.002
    assert not rendering.warnings()


@pytest.mark.sweep
def test_passes_are_those_of_the_panorama(scene, tmp_path):
    stage.resize(128, 64)
    stage.box((0, 0, 2), (7, 8, 6), name="Room")
    ball = stage.ball((2, 2, 1), 1.2, name="Ball")
    camera = panoramic_camera()
    for frame in (0, 2):
        camera.location.x, ball.location.z = 0.1 * frame, 1 + 0.2 * frame
        camera.keyframe_insert("location", frame=frame)
        ball.keyframe_insert("location", frame=frame)
    stage.light("POINT", 200, (-1, 1, 3))
    switches = ("z", "normal", "vector", "diffuse_direct", "cryptomatte_object")
    stage.assign(scene.view_layers[0], **{f"use_pass_{name}": True for name in switches})
    found = []
    for use in (lambda: rendering.use_direct_only(sampling__render=8), rendering.use_cycles):
        use()
        scene.view_layers[0].use_pass_cryptomatte_object = False
        passes = rendering.passes()
        scene.view_layers[0].use_pass_cryptomatte_object = True
        found.append(passes | {"ViewLayer.Matte": read_mattes(tmp_path / "frame.exr")["Object"]["Ball"]})
    for name, tolerance in {
        "Depth": 0.01,
        "Normal": 0.01,
        "Vector": 0.05,
        "Diffuse Direct": 0.03,
        "Matte": 0.02,
    }.items():
        ours, theirs = (each[f"ViewLayer.{name}"][8:-8, 4:-4] for each in found)  # Cycles' vectors jump at the edges
        assert np.abs(ours - theirs).mean() < tolerance * np.abs(theirs).mean(), name


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
@pytest.mark.sweep
def test_a_round_room_has_no_seams(scene, quality):
    """Lamp, camera and room share their axis, so every row of the image is of one colour."""
    stage.resize(128, 64)
    stage.ball(radius=4, surface=stage.diffuse((0.5, 0.5, 0.5)))
    stage.plane(9, stage.principled(roughness=0.3), (0, 0, -1.5))
    stage.light("POINT", 200, (0, 0, 2))
    stage.camera((0, 0, 0), (0, 1, 0), type="PANO", panorama_type="EQUIRECTANGULAR")
    image = rendering.penumbra(quality, sampling__render=8)[..., 0]
    columns = (image / image.mean(axis=1, keepdims=True)).mean(axis=0)
    assert np.abs(columns - np.roll(columns, 1)).max() < 0.015


@pytest.mark.sweep
def test_bloom_reaches_round_from_one_edge_to_the_other(scene):
    stage.resize(128, 64)
    stage.ball((0.6, -5, 0), 0.25, stage.emission(strength=200))
    stage.camera((0, 0, 0), (0, 1, 0), type="PANO", panorama_type="EQUIRECTANGULAR")
    row = rendering.direct_only("DRAFT", bloom__enabled=True)[31, :, 0]
    assert row[3] == pytest.approx(row[-9], rel=0.25)
    assert row[3] > 0.01


def test_a_border_is_a_part_of_the_whole(scene):
    stage.resize(96, 48)
    signposts()
    panoramic_camera()
    whole = rendering.direct_only("DRAFT")
    border = {"border_min_x": 0.5, "border_max_x": 0.75, "border_min_y": 0.25, "border_max_y": 0.75}
    stage.assign(scene.render, use_border=True, use_crop_to_border=True, **border)
    assert rendering.relative_error(rendering.render(), whole[12:36, 48:72]) < 0.003


def test_an_empty_range_is_named(scene):
    panoramic_camera(latitude_min=0.5, latitude_max=0.5)
    with pytest.raises(RuntimeError, match='Camera "Camera" sees nothing'):
        rendering.penumbra("DRAFT")
