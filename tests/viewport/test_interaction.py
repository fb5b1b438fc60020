"""The viewport's short cuts while the artist orbits or drags. None may show in the end."""

import bpy
import numpy as np
import pytest

from penumbra.addon.device import counters
from penumbra.addon.render.inspection import effects_output
from penumbra.addon.render.outputs import COMBINED
from penumbra.addon.viewport import drags
from penumbra.tools.bench.session import Session
from support import rendering, stage, window

pytestmark = pytest.mark.usefixtures("gpu_context")
SIZE = (96, 64)


def yard(**settings):
    stage.plane(20, stage.principled((0.7, 0.7, 0.7), 0.3)).name = "Ground"
    stage.box((2, 1, 1), (0.3, 4, 2), stage.principled((0.9, 0.1, 0.1)), name="Wall")
    stage.ball((0, 0, 0.7), 0.7, stage.principled((0.1, 0.8, 0.1)), segments=16, name="Ball")
    stage.light("SUN", 3, (-4, -1, 4))
    stage.sky((0.1, 0.1, 0.1))
    stage.camera((-1, -7, 3))
    rendering.use_penumbra("DRAFT", gi__resolution=24, **settings)


def fresh(angle=0.0, output=COMBINED):
    session = Session(SIZE)
    session.viewport.restart()
    session.turn(angle)
    return session.redraw(output).read()


# Settings, what is shown, and whether its commands can be played again.
ORBITS = {
    "defaults": ({}, COMBINED, True),
    "probes": ({"gi__method": "PROBES"}, COMBINED, True),
    "film": ({"bloom__enabled": True, "flare__enabled": True, "vignette__enabled": True}, COMBINED, True),
    "toon": ({"toon__enabled": True, "toon__pattern__enabled": True}, COMBINED, True),
    "overlay": ({}, effects_output(False, 1.0, 1.0), True),
    "lines": ({"lines__enabled": True, "lines__strokes__enabled": False}, COMBINED, True),
    "strokes": ({"lines__enabled": True}, COMBINED, False),
    "fog": ({"volumes__height_fog__enabled": True}, COMBINED, False),
    "grids that follow the camera": ({"gi__method": "LPV"}, COMBINED, False),
}


@pytest.mark.parametrize("name", ORBITS)
def test_an_orbit_ends_in_the_picture_of_a_fresh_viewport(scene, name):
    settings, output, is_replayed = ORBITS[name]
    yard(**settings)
    session, before = Session(SIZE), counters["replays"]
    first = session.redraw(output).read()
    for _ in range(8):
        session.turn(0.004)
        last = session.redraw(output).read()
    assert (counters["replays"] > before) == is_replayed
    expected = fresh(8 * 0.004, output)
    assert np.abs(last - expected).mean() < 0.02 * np.abs(first - expected).mean()


def test_a_replayed_draft_keeps_its_messages(scene):
    yard()
    for index in range(5):
        stage.add(bpy.data.lightprobes.new("Probes", "VOLUME"), (index, 0, 1))
    session, before = Session(SIZE), counters["replays"]
    for _ in range(5):
        session.turn(0.001)
        session.redraw()
        assert "Light Probe Volumes" in session.viewport.status()[1]
    assert counters["replays"] > before


def move(name):
    bpy.data.objects[name].location.y += 0.3


def paint(socket):
    color = bpy.data.objects["Wall"].active_material.node_tree.nodes["Principled BSDF"].inputs[socket].default_value
    color[2] *= 1.5


def glowing():
    for name in ("Wall", "Ball"):
        principled = bpy.data.objects[name].active_material.node_tree.nodes["Principled BSDF"]
        stage.connect(principled, {"Emission Strength": 1, "Emission Color": (1, 1, 0.1, 1)})


def paint_and_hide():
    paint("Base Color")
    ball = bpy.data.objects["Ball"]
    ball["steps"] = ball.get("steps", 0) + 1
    ball.visible_shadow = ball["steps"] < 5


# What is done first, a step of the drag, and whether bounced light may be held.
DRAGS = {
    "a small object": (None, lambda: move("Ball"), True),
    "a colour": (None, lambda: paint("Base Color"), True),
    "a colour, and an object's setting with it": (None, paint_and_hide, True),
    "the ground": (None, lambda: move("Ground"), False),
    "an emitter": (glowing, lambda: move("Ball"), False),
    "an emitter's colour": (glowing, lambda: paint("Emission Color"), False),
}


@pytest.mark.parametrize("name", DRAGS)
def test_a_drag_holds_bounced_light_until_it_pauses(scene, monkeypatch, name):
    prepare, step, is_held = DRAGS[name]
    yard()
    prepare and prepare()
    monkeypatch.setattr(drags, "PAUSE_SECONDS", 1e6)  # however slow the machine is
    session, captures, replays = Session(SIZE), [], counters["replays"]
    for _ in range(5):
        step()
        session.evaluate()
        before = counters["voxel captures"]
        dragged = session.redraw().read()
        captures.append(counters["voxel captures"] > before)
    assert captures == [True, True, *[not is_held] * 3]
    assert session.viewport.is_converged != is_held == (counters["replays"] > replays)
    session.viewport.renderer.timings = {}  # which turns replays off
    session.viewport.restart()
    assert np.array_equal(session.redraw().read(), dragged)
    monkeypatch.setattr(drags, "PAUSE_SECONDS", 0)
    rested = session.redraw().read()
    assert session.viewport.is_converged
    assert np.abs(rested - fresh()).max() < 0.01
    assert rendering.relative_error(dragged, rested) < 0.1


@pytest.mark.program
@pytest.mark.parametrize("backend", ["opengl", "vulkan"])
def test_a_real_orbit_and_drag_take_the_short_cuts_and_then_rest(tmp_path, backend):
    result = window.run_in_window(window.TESTS / "in_window/interaction.py", tmp_path, backend)
    assert result["orbit"].get("replays", 0) > 2
    assert result["moved"] > 0.5 and result["drag"]["shadow tiles"] > 0
    assert not {"scene walks", "voxel captures", "vertex uploads", "shader compiles"} & result["drag"].keys()
    assert result["redraws at rest"] == 0
    assert result["error"] < 1e-4
