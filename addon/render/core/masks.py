"""Full-screen passes that run only where they are needed: a depth test rejects the rest before their shader starts."""

from collections.abc import Mapping

from ... import device
from ...device import Texture, Uniform
from .bindings import Bindings
from .graph import FrameGraph
from .tables import with_params


class DepthMask:
    """The texels that `shader` does not discard."""

    def __init__(
        self,
        graph: FrameGraph,
        name: str,
        shader: str,
        size: tuple[int, int],
        bindings: Bindings,
        params: Mapping[str, Uniform] | None = None,
    ) -> None:
        self._graph = graph
        self._depth = graph.texture(size, "DEPTH_COMPONENT32F")
        inputs = with_params(bindings, params).inputs if params else bindings.inputs

        def mark() -> None:
            self._depth.clear(0.0)
            with device.target({}, self._depth, depth_test="ALWAYS"):
                device.cover(shader, inputs, {}, bindings.defines)

        graph.add(name, bindings.inputs.values(), [self._depth], mark)

    def draw(
        self,
        name: str,
        shader: str,
        bindings: Bindings,
        params: Mapping[str, Uniform] | None,
        writes: Mapping[str, Texture],
        elsewhere: Mapping[str, tuple[float, ...]] | None = None,
        is_cleared: bool = False,
        cost: float = 0,
    ) -> None:
        """Outside of the mask, an output holds its value in `elsewhere`, or zeros; it already does if `is_cleared`."""
        inputs = with_params(bindings, params).inputs if params else bindings.inputs

        def run() -> None:
            for output, texture in () if is_cleared else writes.items():
                texture.clear(*(elsewhere or {}).get(output, ()))
            with device.target(writes, self._depth, depth_write=False):
                device.cover(shader, inputs, writes, bindings.defines, cost)

        self._graph.add(name, [*bindings.inputs.values(), self._depth], writes.values(), run)
