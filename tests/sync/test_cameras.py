"""Cameras and film against Cycles."""

import numpy as np
import pytest

from support import rendering, stage


def markers():
    for index, at in enumerate([(-1, 0, 0), (1, 1, 0.5), (0.3, -1.5, -0.6), (0, 3, 1.2)]):
        stage.box(at, (0.9, 0.9, 0.9), stage.emission((1 - index / 4, index / 4, 0.5)), rotation_euler=(0.3, 0, index))


CAMERAS = {
    "default": ({}, {}),
    "portrait": ({}, {"resolution_x": 48, "resolution_y": 80}),
    "vertical fit": ({"sensor_fit": "VERTICAL", "sensor_height": 30}, {}),
    "horizontal fit in portrait": ({"sensor_fit": "HORIZONTAL"}, {"resolution_x": 48, "resolution_y": 80}),
    "shift": ({"shift_x": 0.15, "shift_y": -0.1}, {}),
    "wide pixels": ({"shift_y": 0.1}, {"pixel_aspect_x": 2}),
    "tall pixels": ({}, {"pixel_aspect_y": 2}),
    "orthographic": ({"type": "ORTHO", "ortho_scale": 5, "shift_x": 0.1}, {}),
    "half size": ({}, {"resolution_percentage": 50}),
    "border": ({}, {"use_border": True, "border_min_x": 0.23, "border_max_x": 0.8, "border_min_y": 0.31}),
    "cropped border": ({}, {"use_border": True, "use_crop_to_border": True, "border_min_x": 0.4, "border_max_y": 0.77}),
    "transparent film": ({}, {"film_transparent": True}),
    "clipping": ({"type": "ORTHO", "ortho_scale": 5, "clip_start": 5.6, "clip_end": 8.9}, {}),
}


@pytest.mark.parametrize("name", CAMERAS)
def test_framing_matches_cycles(scene, name):
    markers()
    stage.sky((0.1, 0.2, 0.3))
    stage.camera((1, -7, 1), **CAMERAS[name][0]).scale = (2, 2, 2)
    stage.assign(scene.render, **CAMERAS[name][1])
    ours, theirs = rendering.penumbra(), rendering.cycles(32)
    assert ours.shape == theirs.shape
    assert np.abs(ours - theirs).max() < 0.25  # a shift of half a pixel gives more


def test_a_border_is_a_piece_of_the_whole_frame(scene):
    stage.plane()
    stage.box((0, 0, 1))
    stage.light("SUN", 3, (3, 1, 4), angle=0.01)
    stage.camera((1, -7, 4))
    whole = rendering.penumbra()
    stage.assign(scene.render, use_border=True, use_crop_to_border=True, border_min_x=0.25, border_max_x=0.75)
    assert rendering.relative_error(rendering.render(), whole[:, 24:72]) < 0.003


def test_a_scene_kilometres_from_the_origin_looks_the_same(scene):
    stage.plane()
    stage.ball((0, 0, 1), surface=stage.principled())
    stage.light("SUN", 2, (3, 1, 4))
    stage.light("POINT", 200, (-2, -2, 3))
    stage.sky((0.2, 0.2, 0.2))
    stage.camera((1, -7, 4))
    near = rendering.penumbra()
    for obj in scene.objects:
        obj.delta_location = (40_000, -25_000, 3_000)
    assert rendering.relative_error(rendering.render(), near) < 0.005


@pytest.mark.parametrize("scale", [0.01, 100])
def test_sizes_follow_the_scene(scene, scale):
    def picture(size):
        stage.clear()
        stage.plane(20 * size)
        stage.ball((0, 0, size), size)
        stage.light("SUN", 2, (3, 1, 4), angle=0.2)
        stage.sky((0.3, 0.3, 0.3))
        stage.camera(np.array((1, -7, 4)) * size, clip_start=0.1 * size, clip_end=100 * size)
        return rendering.penumbra()

    assert rendering.relative_error(picture(scale), picture(1)) < 0.005
