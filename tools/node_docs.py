"""Writes docs/compositor-nodes.md and its pictures, from the nodes' definitions: make node-docs"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import OpenImageIO as oiio

from ..nodes import catalogue
from ..nodes.builder import Definition
from ..nodes.builder.ports import Socket
from . import node_gallery
from .checkout import ROOT

PAGE = ROOT / "docs" / "compositor-nodes.md"
PICTURES = "images/nodes"
PICTURE_SIZE = (240, 135)
INTRODUCTION = """# Compositor nodes

<!-- Written by tools/node_docs.py: make node-docs -->

Every node of the library, with its sockets. Each picture shows a render before and after the node, at its
defaults unless the caption says otherwise. [The compositor](compositor.md) says how to use them."""


def slug(name: str) -> str:
    return name.lower().replace(" ", "-")


def _worded(value: Any, unit: str = "NONE") -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return ", ".join(_worded(each, unit) for each in value[:3])
    if isinstance(value, str):
        return value
    return f"{math.degrees(value):.0f}°" if unit in {"ANGLE", "EULER"} else f"{value:g}{' m' * (unit == 'DISTANCE')}"


def _row(socket: Socket) -> str:
    details, unit = socket.details, socket.details.get("subtype", "NONE")
    has_default = "default_value" in details and not details.get("hide_value")
    default = _worded(details["default_value"], unit) if has_default else ""
    tooltip = socket.tooltip + (f": {', '.join(socket.items)}" if socket.items else "")
    return f"| {socket.name} | {default} | {tooltip} |"


def _section(definition: Definition) -> Iterator[str]:
    name, ports, example = definition.name, definition.ports(), node_gallery.example_of(definition.name)
    yield f"### {name}\n\n{definition.description}.\n\n![Before and after {name}]({PICTURES}/{slug(name)}.jpg)"
    caption = [f"{key} {_worded(value)}" for key, value in example.values.items()] + ["close up"] * example.is_close_up
    if caption:
        yield f"*Shown: {'; '.join(caption)}.*"
    # Post Pipeline's panels only repeat the other nodes' inputs.
    is_pipeline = definition in catalogue.FAMILIES["Pipeline"]
    inputs = [each for each in ports.inputs if not (is_pipeline and each.panel) or each.details.get("is_panel_toggle")]
    yield "\n".join(["| Input | Default | Meaning |", "|---|---|---|", *map(_row, inputs)])
    if masks := [f"**{each.name}** ({each.tooltip})" for each in ports.outputs if each.name != "Image"]:
        yield f"{'Other outputs' if len(masks) < len(ports.outputs) else 'Outputs'}: {'; '.join(masks)}."


def page() -> str:
    parts = [INTRODUCTION]
    links = {
        family: ", ".join(f"[{each.name}](#{slug(each.name)})" for each in members)
        for family, members in catalogue.FAMILIES.items()
    }
    parts.append(
        "\n".join(["| Family | Nodes |", "|---|---|", *(f"| {key} | {text} |" for key, text in links.items())])
    )
    for family, members in catalogue.FAMILIES.items():
        parts += [f"## {family}", *(part for each in members for part in _section(each))]
    return "\n\n".join(parts) + "\n"


def main() -> None:
    PAGE.write_text(page(), encoding="utf-8")
    (PAGE.parent / PICTURES).mkdir(parents=True, exist_ok=True)
    for name, *pair in node_gallery.pictures():
        picture = oiio.ImageBuf(np.hstack([node_gallery.resized(each, *PICTURE_SIZE) for each in pair]))
        picture.specmod().attribute("compression", "jpeg:78")
        picture.write(str(PAGE.parent / PICTURES / f"{slug(name)}.jpg"), "uint8")
