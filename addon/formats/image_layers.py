"""Tells an image file's layers apart by the names that renderers and compositors give them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

type Role = Literal["color", "depth", "normal", "motion"]

# The last word of a layer's name, in lower case, and its channels in order; the best first.
_NAMES: dict[Role, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "color": (("", "rgba", "rgb", "composite", "image", "combined", "beauty", "c"), ("rgba", "rgb", "ya", "y")),
    "depth": (("depth", "z", "zdepth", "pz"), ("z", "v", "y", "r")),
    "normal": (("normal", "normals", "n"), ("xyz", "rgb")),
    "motion": (("vector", "forward", "motion", "motionvector", "velocity"), ("xyzw", "rgba", "uv", "xy", "rg")),
}
_SHORT = {"red": "r", "green": "g", "blue": "b", "alpha": "a"}
_PLAIN = "rgba"  # stands for the channels that have no layer's name


@dataclass(frozen=True)
class Layer:
    name: str  # without its view; empty for a file's plain channels
    view: str  # the eye of a stereo file, or empty
    part: int
    channels: dict[str, int]  # indices in the part, by the last word of their names

    def pick(self, role: Role) -> list[int]:
        """The indices of the channels that serve `role`, or none."""
        found = next((letters for letters in _NAMES[role][1] if set(letters) <= self.channels.keys()), "")
        return [self.channels[letter] for letter in found]

    @property
    def label(self) -> str:
        return self.name or _PLAIN


def layers_of(specs: Sequence[Any]) -> list[Layer]:
    """The layers in the parts of a file, from their OpenImageIO ImageSpecs."""
    found: defaultdict[tuple[str, str, int], dict[str, int]] = defaultdict(dict)
    for part, spec in enumerate(specs):
        listed = spec.getattribute("multiView") or ()
        views = [listed] if isinstance(listed, str) else list(listed)
        own_view = spec.get_string_attribute("view") or next(iter(views), "")
        part_name = spec.get_string_attribute("name") if len(specs) > 1 else ""
        for index, full_name in enumerate(spec.channelnames):
            *words, channel = full_name.split(".")
            view = words.pop() if words and words[-1] in (*views, own_view) else own_view
            name = ".".join(words) or _without_view(part_name, view)
            channel = _SHORT.get(channel.lower(), channel.lower())
            if not words and channel in _NAMES["depth"][0] and "X" not in spec.channelnames:
                name, channel = "depth", "z"
            found[name, view, part][channel] = index
    return [Layer(*key, channels) for key, channels in found.items()]


def _without_view(part_name: str, view: str) -> str:
    return part_name.removesuffix(f"_{view}").removesuffix(f".{view}") if view else part_name


def _with_role(layers: Iterable[Layer], role: Role) -> list[Layer]:
    names = _NAMES[role][0]
    ranked = [(layer.name.rpartition(".")[2].lower(), layer) for layer in layers if layer.pick(role)]
    return [layer for name in names for last_word, layer in ranked if last_word == name]


def color_layers(layers: Sequence[Layer], wanted: str | None = None) -> list[Layer]:
    """The picture, once for each view: the layer named `wanted`, or else the one that looks like the finished image."""
    if wanted:
        found = [layer for layer in layers if layer.label.lower() == wanted.lower() and layer.pick("color")]
    else:
        found = _with_role(layers, "color") or [layer for layer in layers if len(layer.pick("color")) >= 3]
    by_view = {layer.view: layer for layer in reversed(found) if layer.name == found[0].name}
    return sorted(by_view.values(), key=found.index)


def companion(layers: Sequence[Layer], color: Layer, role: Role) -> Layer | None:
    """The layer of this role that goes with `color`: of its view, and if possible of its view layer."""
    found = [layer for layer in _with_role(layers, role) if layer.view in (color.view, "")]
    group = color.name.rpartition(".")[0]
    return min(found, key=lambda layer: layer.name.rpartition(".")[0] != group, default=None)
