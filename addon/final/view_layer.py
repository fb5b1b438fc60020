"""Which render passes a view layer asks for."""

import dataclasses
from typing import Any

from ..render.outputs import COMBINED, OUTPUTS, Output, aov_output
from ..settings.declaration import toggle
from .cryptomatte import wanted_mattes

LACKING_PASSES = {
    **{f"use_pass_transmission_{part.lower()}": f"Transmission {part}" for part in ("Direct", "Indirect", "Color")},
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
    aovs = [aov_output(aov.name, aov.type == "COLOR") for aov in view_layer.aovs if aov.is_valid]
    return [COMBINED, *switched, *wanted_mattes(view_layer), *aovs]


def lacking_passes(view_layer: Any) -> dict[str, str]:
    """The names of the passes that were turned on under another engine, by their switches."""
    return {switch: name for switch, name in LACKING_PASSES.items() if getattr(view_layer, switch)}
