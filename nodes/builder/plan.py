"""Turns expressions into a list of nodes, in which equal calls are one node and unused ones do not appear."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .values import Call, Key, Value


class Link(NamedTuple):
    step: "Step"
    output: Key


@dataclass(eq=False)
class Step:
    kind: str
    properties: Mapping[str, Any] = field(default_factory=dict)
    inputs: dict[Key, Any] = field(default_factory=dict)  # links and constants
    column: int = 0  # its longest distance from an output

    def links(self) -> dict[Key, Link]:
        return {key: value for key, value in self.inputs.items() if isinstance(value, Link)}


def plan(results: Iterable[Call]) -> list[Step]:
    """Each step comes after those that it reads."""
    by_call: dict[Call, Step] = {}
    by_content: dict[Hashable, Step] = {}

    def step_of(call: Call) -> Step:
        if call not in by_call:
            inputs = {
                key: Link(step_of(value.source), value.output) if isinstance(value, Value) else value
                for key, value in call.inputs.items()
            }
            content = (call.kind, tuple(call.properties.items()), tuple(inputs.items()))
            by_call[call] = by_content.setdefault(content, Step(call.kind, call.properties, inputs))
        return by_call[call]

    for result in results:
        step_of(result)
    steps = [step for step in by_content.values() if step.kind != "NodeGroupInput"]
    for step in reversed(steps):
        for link in step.links().values():
            link.step.column = max(link.step.column, step.column + 1)
    return [*_group_inputs(steps), *steps]


def _group_inputs(steps: list[Step]) -> list[Step]:
    """A Group Input node beside each column that needs one, in place of links across the whole tree."""
    by_column: dict[int, Step] = {}
    for step in steps:
        for key, link in step.links().items():
            if link.step.kind == "NodeGroupInput":
                nearby = by_column.setdefault(step.column, Step("NodeGroupInput", column=step.column + 1))
                step.inputs[key] = Link(nearby, link.output)
    return list(by_column.values())
