"""Collects what one node tree compiles to: statements, constants, textures, attributes and warnings."""

import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ..arrays import Floats
from ..device import Texture
from ..scene.materials import Attribute, Feature, Grid, Material, NodeCode
from .table import Table

type Domain = Literal["material", "world", "light"]

MOST_ATTRIBUTES = 12  # of a GPU's 16 vertex inputs
# Further constants go in the table. Mesa's software rasteriser takes 40 s to compile 2,000 reads of a uniform block,
# and under a second for as many of a texture.
MOST_UNIFORM_QUADS = 24


@dataclass
class Environment:
    """What all trees of one scene are compiled against."""

    scene: Any
    view_layer: Any = None
    # Textures that several trees share. Keys are tuples that start with their Image's session_uid, or with None;
    # sync drops an Image's entries when it changes.
    textures: dict[tuple[Hashable, ...], Texture] = field(default_factory=dict)
    find_grid: Callable[[str], Grid | None] | None = None  # while the material of a volume object is compiled


class Builder:
    def __init__(self, name: str, tree: Any, domain: Domain, environment: Environment, samplers: int) -> None:
        self.name = name
        self.tree = tree
        self.domain = domain
        self.environment = environment
        self.samplers = samplers  # how many the tree may take
        self.features = Feature(0)
        self.follows_frame = False
        self.textures: dict[Hashable, Callable[[], Texture]] = {}  # made last, as several nodes may add to one
        self.table = Table()
        self.attributes: list[Attribute] = []
        self.object_attributes: list[Attribute] = []
        self.includes: dict[str, None] = {}
        self.warnings: dict[str, None] = {}
        self.specular_lobes = 0
        self.node_rays = 0
        self.head_bone = ""  # the material's setting
        self.measures_slopes = False
        self.depth = 0  # how many nodes are waiting for their inputs
        # Within the function being written: what has been translated, so that nothing is computed twice.
        self.translated: dict[Hashable, Any] = {}
        # socket.links searches the whole tree on each call.
        self._sources = {
            link.to_socket.as_pointer(): link.from_socket for link in tree.links if link.is_valid and not link.is_muted
        }
        self._used_outputs = {socket.as_pointer() for socket in self._sources.values()}
        self._functions: list[str] = []
        self._lines: list[str] = []
        self._variables = 0
        self._constants: list[Floats] = []
        self._spare_lanes: list[tuple[str, Floats, int]] = []
        self._remembered: dict[Hashable, Any] = {}

    def source_of(self, socket: Any) -> Any:
        """The output socket that feeds an input, or None."""
        return self._sources.get(socket.as_pointer())

    def is_used(self, output: Any) -> bool:
        return output.as_pointer() in self._used_outputs

    def once[T](self, key: Hashable, make: Callable[[], T]) -> T:
        """For constants and textures, which serve all functions of the tree."""
        if key not in self._remembered:
            self._remembered[key] = make()
        result: T = self._remembered[key]
        return result

    def sampler(self, key: Hashable, make: Callable[[], Texture]) -> str:
        """The name of a sampler for the texture that `make` returns; equal keys share one."""
        if key not in self.textures:
            self.textures[key] = make
        return f"texture{list(self.textures).index(key)}"

    def table_sampler(self) -> str:
        return self.sampler("table", self.table.texture)

    def constant(self, value: Any) -> str:
        """A float, vec3 or vec4 that holds `value` without being part of the code."""
        if isinstance(value, int | float):
            code, numbers, lane = self._spare_lanes.pop() if self._spare_lanes else (*self._add_quad(used=1), 0)
            numbers[lane] = value
            return f"{code}.{'xyzw'[lane]}"
        code, numbers = self._add_quad(used=len(value))
        numbers[: len(value)] = tuple(value)
        return f"{code}.{'xyzw'[: len(value)]}"

    def _add_quad(self, used: int) -> tuple[str, Floats]:
        if len(self._constants) < MOST_UNIFORM_QUADS:
            code = f"material.constants[{len(self._constants)}]"
            numbers: Floats = np.zeros(4)
            self._constants.append(numbers)
        else:
            column, row, numbers = self.table.add_texel()
            code = f"texelFetch({self.table_sampler()}, ivec2({column}, {row}), 0)"
        self._spare_lanes += [(code, numbers, lane) for lane in range(3, used - 1, -1)]
        return code, numbers

    def emit(self, statement: str) -> None:
        self._lines.append(f"  {statement}")

    def let(self, glsl_type: str, expression: str) -> str:
        self._variables += 1
        self.emit(f"{glsl_type} v{self._variables} = {expression};")
        return f"v{self._variables}"

    @contextmanager
    def function(self, signature: str, stage: str = "") -> Iterator[None]:
        """Statements emitted in this block form a function, compiled only in `stage` if one is given."""
        outer = self._lines, self.translated
        self._lines, self.translated = [], {}
        yield
        text = "\n".join([signature, "{", *self._lines, "}"])
        self._functions.append(f"#ifdef {stage}\n{text}\n#endif" if stage else text)
        self._lines, self.translated = outer

    @contextmanager
    def loop(self, start: int, stop: int) -> Iterator[str]:
        """Statements emitted in this block repeat. It yields the name of the counter."""
        self._variables += 1
        index, outer = f"i{self._variables}", self.translated
        self.emit(f"for (int {index} = {start}; {index} < {stop}; {index}++) {{")
        self.translated = dict(outer)
        yield index
        self.translated = outer
        self.emit("}")

    @contextmanager
    def measuring_slopes(self) -> Iterator[None]:
        """For code whose results at nearby points are subtracted: images are then filtered at full precision."""
        outer, self.measures_slopes = self.measures_slopes, True
        yield
        self.measures_slopes = outer

    def warn_of_tree(self, problem: str) -> None:
        self.warnings[f'{self.domain.title()} "{self.name}": {problem}'] = None

    def warn(self, node: Any, problem: str) -> None:
        node_name = re.sub(r"^\d+_", "", node.name)  # inlining numbers the nodes
        self.warnings[f'{self.domain.title()} "{self.name}", node "{node_name}": {problem}'] = None

    def finish(self, **details: Any) -> Material:
        glsl = "\n".join([*(f'#include "{file}"' for file in self.includes), *self._functions])
        constants: Floats = np.array(self._constants or [np.zeros(4)], dtype=np.float32)
        return Material(
            self.name,
            NodeCode(glsl, self.features, tuple(self.attributes), tuple(self.object_attributes)),
            constants,
            tuple(make() for make in self.textures.values()),
            warnings=tuple(self.warnings),
            node_rays=self.node_rays,
            follows_frame=self.follows_frame,
            **details,
        )
