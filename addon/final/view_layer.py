"""Which render passes a view layer asks for."""

import dataclasses
from typing import Any

from ..render.outputs import COMBINED, CYCLES_OUTPUTS, OUTPUTS, Output, aov_output
from ..render.outputs.light_groups import light_group_output
from ..settings.declaration import toggle
from .cryptomatte import wanted_mattes

# By their switches in `view_layer.cycles`.
LACKING_PASSES = {
    f"use_pass_volume_{it.lower()}": f"Volume {it}" for it in ("Indirect", "Scatter", "Transmit", "Majorant")
}

# `view_layer.penumbra`: a switch for each pass that Blender has none for.
ViewLayerSettings = dataclasses.make_dataclass(
    "ViewLayerSettings",
    [
        (output.switch.removeprefix("penumbra."), bool, toggle(False, output.name, output.tooltip))
        for output in OUTPUTS.values()
        if output.switch.startswith("penumbra.")
    ],
    frozen=True,
)


def wanted_outputs(view_layer: Any) -> list[Output]:
    switched = [output for output in OUTPUTS.values() if output.switch and view_layer.path_resolve(output.switch)]
    if hasattr(view_layer, "cycles"):
        switched += [output for output in CYCLES_OUTPUTS if view_layer.path_resolve(output.switch)]
    groups = [light_group_output(group.name, number) for number, group in enumerate(view_layer.lightgroups, start=1)]
    aovs = [aov_output(aov.name, aov.type == "COLOR") for aov in view_layer.aovs if aov.is_valid]
    return [COMBINED, *switched, *wanted_mattes(view_layer), *aovs, *groups]


def lacking_passes(view_layer: Any) -> dict[str, str]:
    """The names of the passes that were turned on under another engine, by their switches."""
    owner = getattr(view_layer, "cycles", None)
    return {switch: name for switch, name in LACKING_PASSES.items() if getattr(owner, switch, False)}
