"""Adds what is new to tests/kept/public-names.txt, and never removes a line: make public-names"""

import argparse
from collections.abc import Iterator
from typing import Any

import bpy

from ..addon.cli import COMMANDS
from ..addon.compositor.companion.upkeep import NODE_TYPE
from ..addon.engine import PenumbraEngine
from ..addon.render.outputs import OUTPUTS
from ..addon.settings.declaration import walk
from ..addon.settings.presets import PRESETS
from ..addon.ui.properties import OWNERS
from ..nodes.catalogue import DEFINITIONS
from .checkout import ROOT

LIST = ROOT / "tests/kept/public-names.txt"


def _settings() -> Iterator[str]:
    for owner, group in OWNERS.items():
        for path, setting in walk(group, f"{owner.__name__}.penumbra."):
            yield f"setting {path}: {setting.kind}"
            yield from (f"option {path}: {option.name} = {option.number}" for option in setting.options)


def _nodes() -> Iterator[str]:
    for name, definition in DEFINITIONS.items():
        ports = definition.ports()
        yield from (f"node {name}: output {socket.name}" for socket in ports.outputs)
        for socket in ports.inputs:
            yield f"node {name}: input {socket.name}"
            yield from (f"node {name}: input {socket.name} = {item}" for item in socket.items)
    yield f"node type {NODE_TYPE}"
    yield f"node type {NODE_TYPE}: layer"


def _commands() -> Iterator[str]:
    subparsers = argparse.ArgumentParser().add_subparsers()
    for command in COMMANDS:
        command.add_parser(subparsers)
    yield "command --version"
    for name, parser in subparsers.choices.items():
        yield from (f"command {name} {flag}" for action in parser._actions for flag in action.option_strings)


def current() -> set[str]:
    operators: Any = bpy.ops
    return {
        f"engine {PenumbraEngine.bl_idname}",
        *_settings(),
        *_nodes(),
        *_commands(),
        *(f"operator penumbra.{name}" for name in dir(operators.penumbra)),
        *(f"pass {output.name}: {output.channels}" for output in OUTPUTS.values() if output.switch),
        *(f"preset {name}" for name in PRESETS),
    }


def promised() -> set[str]:
    return set(LIST.read_text(encoding="utf-8").splitlines())


def main() -> None:
    LIST.write_text("".join(f"{line}\n" for line in sorted(promised() | current())), encoding="utf-8")
