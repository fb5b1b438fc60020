"""Color Ramp and the curve nodes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...arrays import Floats
from ..node import Node
from ..registry import Outputs, translates
from ..table import PLACES


@translates("ValToRGB")
def color_ramp(node: Node) -> Outputs:
    ramp, factor = node.blender.color_ramp, node.input("Fac")
    row = node.table_row(node.blender.as_pointer(), lambda: np.array([ramp.evaluate(x) for x in PLACES.tolist()]))
    look_up = "table_step" if ramp.interpolation == "CONSTANT" else "table_line"
    color = node.let("vec4", f"{look_up}({row}, clamp01({factor}))")
    return {"Color": f"{color}.rgb", "Alpha": f"{color}.a"}


def _curved(node: Node, values: Sequence[str]) -> list[str]:
    """Each value through its own curve. A further curve, if there is one, comes first for all of them."""
    mapping: Any = node.blender.mapping
    curves = list(mapping.curves)
    start = min(curve.points[0].location.x for curve in curves)
    width = max(max(curve.points[-1].location.x for curve in curves) - start, 1e-6)

    def sample() -> Floats:
        mapping.initialize()
        places = (start + PLACES * width).tolist()
        for shared in curves[len(values) :]:
            places = [mapping.evaluate(shared, x) for x in places]
        columns = np.zeros((4, len(places)))
        columns[: len(values)] = [[mapping.evaluate(curve, x) for x in places] for curve in curves[: len(values)]]
        return columns.T

    row = node.table_row(node.blender.as_pointer(), sample)
    first, scale = node.constant_for("start", start), node.constant_for("scale", 1 / width)
    limit = "" if mapping.extend == "EXTRAPOLATED" else "clamp01"
    return [f"table_line({row}, {limit}(({x} - {first}) * {scale}))[{axis}]" for axis, x in enumerate(values)]


@translates("RGBCurve", "VectorCurve")
def three_curves(node: Node) -> Outputs:
    value = node.input(1)
    curved = ", ".join(_curved(node, [f"{value}.{axis}" for axis in "xyz"]))
    return {node.blender.outputs[0].identifier: f"mix({value}, vec3({curved}), {node.input(0)})"}


@translates("FloatCurve")
def float_curve(node: Node) -> Outputs:
    value = node.input("Value")
    return {"Value": f"mix({value}, {_curved(node, [value])[0]}, {node.input('Factor')})"}
