"""Sums over ever longer runs of a table, so that a shader can invert its running sum. Only the total is read back."""

from ...arrays import Floats
from ...device import Texture
from ..core.bindings import Bindings
from ..core.tables import fill, table, with_params

FAN_OUT = 64  # as in voxels/sum_tree.glsl
DEPTH = 4


def sum_tree(values: Texture, count: int) -> tuple[Bindings, Floats]:
    """For voxels/sum_tree.glsl, over the first `count` entries; and each channel's total."""
    inputs = {}
    for depth in range(DEPTH):
        inputs[f"sums{depth}"], runs = values, max(-(-count // FAN_OUT), 1)
        bindings = with_params(Bindings({"values": values}), {"count": count, "fan_out": FAN_OUT})
        values, count = table(runs, "RGBA32F"), runs
        fill("voxels/sum_runs.frag.glsl", bindings, {"out_sum": values})
    return Bindings(inputs), values.read()[0, 0]
