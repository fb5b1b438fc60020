"""Under the checking mode, every cached or replayed sample is compared with a fresh one: over seeded, random edits."""

from dataclasses import replace
from random import Random

import bpy
import numpy as np
import pytest

from penumbra.addon import device
from penumbra.addon.device import counters
from penumbra.addon.render import replay
from penumbra.addon.render.checking import StaleCacheError
from penumbra.addon.render.core.cache import Keyed
from penumbra.addon.render.gi import voxels
from penumbra.addon.viewport import drags
from penumbra.tools.bench.session import Session
from support import settings, stage, workshop
from support.swatches import Kit

pytestmark = pytest.mark.usefixtures("scene", "gpu_context")


class Artist:
    """Works in a checked viewport, in which a drag goes on until it is told to rest."""

    def __init__(self, monkeypatch):
        self._monkeypatch = monkeypatch
        monkeypatch.setenv("PENUMBRA_CHECK_CACHES", "1")
        monkeypatch.setattr(drags, "PAUSE_SECONDS", 0)
        self.session = Session(workshop.SIZE)

    def redraw(self):
        self.session.evaluate()
        return self.session.redraw().read()

    def orbit(self, steps=3):
        for _ in range(steps):
            self.session.turn(0.004)
            self.redraw()

    def drag(self, step, steps=4):
        self._monkeypatch.setattr(drags, "PAUSE_SECONDS", 1e6)
        for _ in range(steps):
            step()
            self.redraw()
        self._monkeypatch.setattr(drags, "PAUSE_SECONDS", 0)

    def rest(self):
        """The picture must then be that of a new viewport, which also checks what sync has kept."""
        self.redraw()
        self._monkeypatch.setenv("PENUMBRA_CHECK_CACHES", "0")
        fresh = Session(workshop.SIZE, view_of=self.session)
        rested, expected = (_converged(each) for each in (self.session, fresh))
        assert np.abs(rested - expected).max() <= 0.01 * max(expected.max(), 1)


def _converged(session):
    while not session.viewport.is_converged:
        session.redraw()
    return session.redraw().read()


def work_through(artist, names, random):
    for name in names:
        print(name)
        if random.random() < 0.3:
            artist.drag(lambda name=name: workshop.EDITS[name](random))
        else:
            workshop.EDITS[name](random)
        artist.rest()
        artist.orbit(random.choice([0, 0, 3]))


def test_everyday_edits(monkeypatch):
    workshop.build()
    before, random = counters.copy(), Random(1)
    names = ["move", "reshape", "slider", "turn_sun", "lamp", "world_color", "hide", "ray_visibility", "frame"]
    work_through(Artist(monkeypatch), random.sample(names, len(names)), random)
    work = counters - before
    assert work["checked samples"] > 15 and work["replays"] > 0


@pytest.mark.sweep
@pytest.mark.parametrize(("seed", "quality"), [(1, "DRAFT"), (2, "FINAL")])
def test_edits_of_every_kind_of_scene_data(monkeypatch, seed, quality):
    """Each kind twice in a row: the first edit may only bring it in. A new scene now and then keeps shaders few."""
    random = Random(seed)
    names = random.sample(list(workshop.EDITS), len(workshop.EDITS))
    for start in range(0, len(names), 5):
        stage.clear()
        workshop.build(quality)
        work_through(Artist(monkeypatch), [name for name in names[start : start + 5] for _ in range(2)], random)


@pytest.mark.sweep
@pytest.mark.parametrize("section", settings.SECTIONS)
def test_edits_of_every_setting(monkeypatch, section):
    random = Random(section)
    workshop.build("FINAL" if section in ("scene.rays", "scene.sampling") else "DRAFT")
    if not section.startswith("scene"):
        settings.assign({"scene.toon.enabled": True, "scene.lines.enabled": True})
    if section == "scene.volumes":
        settings.assign({"scene.volumes.height_fog.enabled": True})
    if section in ("scene.transparency", "scene.rays"):
        workshop.glass(random)
    artist, names = Artist(monkeypatch), settings.SECTIONS[section]
    for name in random.sample(names, len(names)):
        shown = settings.showing(name)
        if any(settings.get(each) != value for each, value in shown.items()):
            settings.assign(shown)
            artist.redraw()
        earlier = settings.assign({name: random.choice(settings.other_values(name)[:2])})
        print(name, settings.get(name))
        artist.rest()
        if settings.DECLARED[name].kind in ("toggle", "choice"):  # each state of these has shaders of its own
            settings.assign(earlier)


def test_the_slider_of_a_material_with_more_images_than_fit(monkeypatch):
    workshop.build()
    material = bpy.data.materials[settings.SUBJECT]
    kit, total, principled = Kit(material), (0, 0, 0), material.node_tree.nodes["Principled BSDF"]
    for _ in range(18):  # they fit, except beside the lights
        image = stage.image(np.full((2, 2, 3), 0.04))
        total = kit.vector_math("ADD", kit.out("TexImage", image=image), total)
    stage.connect(principled, {"Base Color": total, "Alpha": 0.3})
    # Only a software GPU reads transparent layers back, and that would rule out any replay.
    hardware = replace(device.limits(), is_software=False)
    monkeypatch.setattr(device, "limits", lambda: hardware)
    for each in (workshop.lamp_pattern, workshop.world_image):  # each takes another sampler
        each(Random(1))
    artist = Artist(monkeypatch)
    assert "more images than this GPU has samplers" in artist.session.viewport.status()[1]

    def slide():
        principled.inputs["Alpha"].default_value += 0.12

    artist.drag(slide, steps=5)
    artist.rest()


def test_the_checking_mode_finds_a_dependency_that_is_left_out(monkeypatch):
    workshop.build()
    capture = voxels._capture
    monkeypatch.setattr(voxels, "_capture", lambda frame, scene, *rest: capture(frame, Keyed(0, scene.value), *rest))
    artist = Artist(monkeypatch)
    workshop.slider(Random(2))
    with pytest.raises(StaleCacheError, match="_capture"):
        artist.redraw()


def test_the_checking_mode_finds_a_replay_that_is_wrong(monkeypatch):
    workshop.build()
    monkeypatch.setattr(replay, "_swapped", lambda frame: [])
    with pytest.raises(StaleCacheError, match="a replay"):
        Artist(monkeypatch).orbit(steps=4)
