"""Shows many small node graphs as emission in one image, in Cycles and in Penumbra, and compares them one by one.

A case is a function that takes a Kit and returns the socket to show.
"""

import itertools
import math
import os
from functools import cached_property
from pathlib import Path

import bpy
import numpy as np

from support import rendering, stage

TOLERANCE = 0.01
BACKDROP = 1.9  # near the values shown, so that a pixel of a silhouette counts for little


def modes(kind, *properties):
    """Every combination of the values of some enum and boolean properties of ShaderNode<kind>, as dicts."""
    declared = getattr(bpy.types, f"ShaderNode{kind}").bl_rna.properties
    choices = [
        [False, True] if declared[name].type == "BOOLEAN" else declared[name].enum_items.keys() for name in properties
    ]
    return [dict(zip(properties, values, strict=True)) for values in itertools.product(*choices)]


def case(kind, inputs=None, output=0, **settings):
    """One named case of one node. An input that is a string names a signal of the Kit."""
    name = " ".join(map(str, [kind, output, *(f"{key}={value}" for key, value in settings.items()), inputs or ""]))
    return name, lambda kit: kit.out(kind, inputs, output, **settings)


class Kit:
    """Adds nodes to a material or a world. Its signals vary across a swatch, each in its own way."""

    def __init__(self, owner):
        self.owner = owner

    def node(self, kind, inputs=None, **settings):
        new = stage.node(self.owner, kind, **settings)
        for key, value in (inputs or {}).items():
            index = next((index for index, each in enumerate(new.inputs) if each.identifier == key), key)
            stage.connect(new, {index: getattr(self, value) if isinstance(value, str) else value})
        return new

    def out(self, kind, inputs=None, output=0, **settings):
        """`output` is a name, or an index among the outputs that the node's mode has."""
        outputs = [each for each in self.node(kind, inputs, **settings).outputs if each.enabled]
        return outputs[output] if isinstance(output, int) else next(each for each in outputs if each.name == output)

    def math(self, operation, *inputs):
        return self.out("Math", dict(enumerate(inputs)), operation=operation)

    def vector_math(self, operation, *inputs):
        return self.out("VectorMath", dict(enumerate(inputs)), operation=operation)

    def combine(self, *numbers):
        return self.out("CombineXYZ", dict(enumerate(numbers)))

    @cached_property
    def uv(self):
        return self.out("TexCoord", output="UV")

    def slope(self, along_u, along_v, start):
        return self.math("ADD", self.vector_math("DOT_PRODUCT", self.uv, (along_u, along_v, 0)), start)

    # Numbers of both signs, then numbers from about 0 to 1.
    a = cached_property(lambda self: self.slope(2.71, 0.13, -1.23))
    b = cached_property(lambda self: self.slope(-0.17, 2.39, -0.91))
    c = cached_property(lambda self: self.slope(0.83, -0.79, 0.31))
    s = cached_property(lambda self: self.slope(0.97, 0.021, 0.003))
    t = cached_property(lambda self: self.slope(-0.031, 0.95, 0.037))
    wide = cached_property(lambda self: self.slope(0.71, 0.87, -0.29))
    p = cached_property(lambda self: self.combine("a", "b", "c"))
    q = cached_property(lambda self: self.combine("b", "wide", "a"))
    r = cached_property(lambda self: self.combine("c", "s", "b"))
    paint = cached_property(lambda self: self.combine("s", "t", self.slope(-0.43, -0.41, 0.9)))
    ink = cached_property(lambda self: self.combine("t", self.slope(-0.9, 0.07, 0.91), "wide"))

    def shown(self, socket):
        """Emission cannot be negative, so values from -2 to 6 are raised by 2."""
        raised = self.vector_math("MINIMUM", self.vector_math("ADD", socket, (2, 2, 2)), (8, 8, 8))
        return self.vector_math("MAXIMUM", raised, (0, 0, 0))


def switchboard(builds):
    """One material that shows the case that an object's pass index names: compiling is what takes the time."""

    def surface(material):
        kit = Kit(material)
        index, shown = kit.out("ObjectInfo", output="Object Index"), None
        for number, build in enumerate(builds):
            value = kit.shown(build(kit))
            inputs = {0: kit.math("COMPARE", index, number, 0.5), "A_Vector": shown, "B_Vector": value}
            shown = kit.out("Mix", inputs, data_type="VECTOR") if shown else value
        return kit.out("Emission", {"Color": shown})

    material = stage.material(surface)
    material.cycles.emission_sampling = "NONE"
    return material


def pixel_centres():
    """The scene from both engines, unfiltered: Penumbra's image, then Cycles'."""
    scene = bpy.context.scene
    scene.render.filter_size = scene.cycles.filter_width = 0.01
    return rendering.direct_only("DRAFT", sampling__smooth_draft=False, ao__enabled=False), rendering.cycles(samples=1)


def flat(surface, at):
    return stage.plane(1, surface, at)


def assert_like_cycles(cases, per_material=12, subject=flat, pixels=16, perspective=False):
    """`subject(material, location)` adds the object that fills a square metre for one case."""
    names, builds = zip(*cases, strict=True)
    columns = math.ceil(math.sqrt(len(names)))
    for first in range(0, len(names), per_material):
        group = builds[first : first + per_material]
        material = switchboard(group)
        for number in range(len(group)):
            row, column = divmod(first + number, columns)
            obj = subject(material, (column + 0.5, columns - row - 0.5, 0))
            obj.pass_index = (obj.parent or obj).pass_index = number
    stage.sky((BACKDROP,) * 3)
    stage.resize(columns * pixels, columns * pixels)
    middle = columns / 2
    if perspective:
        stage.camera((middle, middle, 4 * columns), (middle, middle, 0), lens=144)
    else:
        stage.top_camera(columns, height=3, centre=(middle, middle))
    ours, reference = (image[..., :3] for image in pixel_centres())
    keep_picture(ours - 2, reference - 2)

    def per_case(image):
        return image.reshape(columns, pixels, columns, pixels, 3).mean(axis=(1, 3, 4)).ravel()[: len(names)]

    assert per_case(np.abs(reference - BACKDROP)).min() > 0.01, "Cycles drew nothing for some case"
    errors = dict(zip(names, per_case(np.abs(ours - reference)).tolist(), strict=True))
    print(f"{len(names)} cases; the largest difference is {max(errors.values()):.4f}")
    wrong = [f"{error:.4f} {name}" for name, error in errors.items() if not error < TOLERANCE]
    assert not wrong, "\n".join(wrong)


def keep_picture(ours, reference):
    """With $PENUMBRA_TEST_PICTURES naming a folder, saves both images and their difference there."""
    if folder := os.environ.get("PENUMBRA_TEST_PICTURES"):
        name = os.environ["PYTEST_CURRENT_TEST"].split("::")[-1].split()[0]
        rendering.save(Path(folder) / f"{name}.png", ours, reference, np.abs(ours - reference) * 4, zoom=3)
