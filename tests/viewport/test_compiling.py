"""The viewport shows stand-ins and its progress while shaders compile, and then the true picture."""

import re

import bpy
import numpy as np
import pytest

from penumbra.addon.device import counters
from penumbra.addon.render import gradual
from penumbra.tools.bench.session import Session
from support import rendering, stage

pytestmark = pytest.mark.usefixtures("gpu_context")
SIZE = (64, 48)


def unique_red(operation):
    """No other test has compiled its shader."""

    def build(material):
        value = stage.node(material, "NewGeometry").outputs["Position"]
        for each in ("ARCTAN2", operation, "SINH", operation):
            value = stage.node(material, "Math", {0: value, 1: 0.5}, operation=each, use_clamp=True).outputs[0]
        return stage.node(material, "BsdfDiffuse", {"Color": (0.8, 0.05, 0.05), "Roughness": value}).outputs[0]

    return stage.material(build)


def balls(operations):
    for index, operation in enumerate(operations):
        stage.ball((index - len(operations) / 2, 0, 0.5), 0.5, unique_red(operation), segments=8)
    stage.plane(20)
    stage.light("SUN", 3, (-1, -3, 4))
    stage.camera((0, -7, 3))


def redness(session):
    picture = session.viewport._shown.image.read()
    return int((picture[..., 0] > 3 * picture[..., 1] + 0.01).sum())


@pytest.fixture(autouse=True)
def no_time_to_compile(monkeypatch):
    monkeypatch.setattr(gradual, "SHORT_SECONDS", 0.0)


def test_stand_ins_give_way_to_the_picture_of_a_viewport_that_compiles_at_once(scene):
    balls(["ADD", "MULTIPLY", "MINIMUM", "MAXIMUM", "POWER"])
    rendering.use_penumbra("FINAL", gi__resolution=16, sampling__viewport=2)
    before = counters["shader compiles"]
    session = Session(SIZE, compiles_gradually=True)
    assert counters["shader compiles"] - before <= 25
    assert session.viewport._shown.image.read()[..., :3].std() > 0.02
    first, counts = redness(session), []
    for _ in range(200):
        counts += re.findall(r"^Compiling shaders, (\d+) of (\d+)$", session.viewport.status()[0])
        if session.viewport.is_converged:
            break
        session.redraw()
    assert counts
    assert all(int(done) < int(total) for done, total in counts)
    assert session.viewport.is_converged
    assert session.viewport.status() == ("", "")
    assert redness(session) > first
    at_once = Session(SIZE)
    at_once.rest()
    assert np.allclose(session.redraw().read(), at_once.redraw().read(), atol=2e-3)


def test_one_new_material_shows_at_once(scene):
    balls([])
    stage.ball((0, 0, 1), 1, unique_red("SUBTRACT"), segments=8, name="Ball")
    rendering.use_penumbra("DRAFT", gi__resolution=16)
    Session(SIZE)
    session = Session(SIZE, compiles_gradually=True)
    bpy.data.objects["Ball"].data.materials[0] = unique_red("DIVIDE")
    session.evaluate()
    before = counters["shader compiles"]
    session.redraw()
    assert counters["shader compiles"] > before
    assert session.viewport.is_converged
