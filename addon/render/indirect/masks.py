"""Full-screen passes that run only where they are needed: a depth test rejects the rest before their shader starts."""

from collections.abc import Mapping

from ... import device
from ...device import Outputs, Source, Texture, Uniform
from ...device.geometry import screen_triangle
from ..bindings import Bindings
from ..graph import FrameGraph
from .tables import with_params


class Mask:
    """The texels that `shader` does not discard."""

    def __init__(
        self,
        graph: FrameGraph,
        name: str,
        shader: str,
        size: tuple[int, int],
        bindings: Bindings,
        params: Mapping[str, Uniform],
    ) -> None:
        self._graph = graph
        self._depth = graph.texture(size, "DEPTH_COMPONENT32F")

        def mark() -> None:
            self._depth.clear(0.0)
            with device.target({}, self._depth, depth_test="ALWAYS"):
                _cover(shader, with_params(bindings, params), {})

        graph.add(name, bindings.inputs.values(), [self._depth], mark)

    def draw(
        self,
        name: str,
        shader: str,
        bindings: Bindings,
        params: Mapping[str, Uniform],
        writes: Mapping[str, Texture],
        elsewhere: Mapping[str, tuple[float, ...]] | None = None,
    ) -> None:
        """Outside of the mask, an output holds its value in `elsewhere`, or zeros."""

        def run() -> None:
            for output, texture in writes.items():
                texture.clear(*(elsewhere or {}).get(output, ()))
            with device.target(writes, self._depth, depth_write=False):
                _cover(shader, with_params(bindings, params), writes)

        self._graph.add(name, [*bindings.inputs.values(), self._depth], writes.values(), run)


def _cover(shader: str, bindings: Bindings, outputs: Outputs) -> None:
    screen_triangle().draw(device.program(Source(shader), bindings.inputs, outputs, bindings.defines))
