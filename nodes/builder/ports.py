"""A group's sockets. Declaring an input gives the expression that stands for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ...addon.settings.declaration import Setting, declarations
from .values import Call, Choice, Color, Float, Object, Toggle, Value, Vector, call

type Range = tuple[float, float]


@dataclass(frozen=True)
class Panel:
    name: str
    tooltip: str


@dataclass(frozen=True, eq=False)
class Socket:
    name: str
    socket_type: str
    tooltip: str
    panel: Panel | None = None
    details: dict[str, Any] = field(default_factory=dict)  # properties of Blender's interface socket
    items: list[str] = field(default_factory=list)  # of a menu


class Ports:
    def __init__(self) -> None:
        self.inputs: list[Socket] = []
        self.outputs: dict[Socket, Value] = {}
        self.warnings: list[Call] = []
        self._panel: Panel | None = None

    @contextmanager
    def panel(self, name: str, tooltip: str) -> Iterator[None]:
        """Inputs declared inside go in a folded panel."""
        self._panel = Panel(name, tooltip)
        yield
        self._panel = None

    def input[T: Value](self, kind: type[T], name: str, tooltip: str, socket_type: str = "", **details: Any) -> T:
        if any(each.name == name for each in self.inputs):
            raise ValueError(f"Two inputs are called {name}")
        self.inputs.append(Socket(name, socket_type or kind.socket_type, tooltip, self._panel, details))
        return kind(Call("NodeGroupInput"), len(self.inputs) - 1)

    def output(self, name: str, value: Value, tooltip: str, kind: type[Value] | None = None) -> None:
        self.outputs[Socket(name, (kind or type(value)).socket_type, tooltip)] = value

    def warn(self, when: Float, message: str) -> None:
        """Show `message` on the node."""
        self.warnings.append(call("GeometryNodeWarning", when, message, warning_type="WARNING"))

    def number(self, name: str, default: float, tooltip: str, range: Range, unit: str = "NONE") -> Float:
        low, high = range
        return self.input(Float, name, tooltip, subtype=unit, min_value=low, max_value=high, default_value=default)

    def factor(self, name: str, default: float, tooltip: str) -> Float:
        return self.number(name, default, tooltip, (0, 1), "FACTOR")

    def integer(self, name: str, default: int, tooltip: str, range: Range) -> Float:
        low, high = map(int, range)
        return self.input(Float, name, tooltip, "NodeSocketInt", min_value=low, max_value=high, default_value=default)

    def toggle(self, name: str, default: bool, tooltip: str, heads_panel: bool = False) -> Toggle:
        return self.input(Toggle, name, tooltip, default_value=default, is_panel_toggle=heads_panel)

    def color(self, name: str, default: tuple[float, ...], tooltip: str) -> Vector:
        return self.input(Color, name, tooltip, default_value=(*default, 1)).rgb

    def vector(self, name: str, default: tuple[float, ...], tooltip: str, unit: str = "NONE") -> Vector:
        return self.input(Vector, name, tooltip, subtype=unit, dimensions=len(default), default_value=default)

    def object(self, name: str, tooltip: str) -> Object:
        return self.input(Object, name, tooltip)

    def choice(self, name: str, default: str, tooltip: str, items: dict[str, str]) -> Choice:
        menu = self.input(Choice, name, tooltip, default_value=default)
        menu.items = items
        self.inputs[-1].items.extend(items)
        return menu

    def copy(self, socket: Socket, name: str) -> Value:
        """An input like one of another group's."""
        return self.input(Value, name, socket.tooltip, socket.socket_type, **socket.details)

    def declared(self, group: type) -> "Declared":
        return Declared(self, group)


@dataclass(frozen=True)
class Declared:
    """Inputs made from the declarations of a group of the engine's settings. `changes` replace a declaration's own."""

    ports: Ports
    group: type

    def _setting(self, name: str, changes: dict[str, Any]) -> Setting:
        return Setting(**{**vars(declarations(self.group)[name]), **changes})

    def number(self, name: str, **changes: Any) -> Float:
        setting = self._setting(name, changes)
        limits = setting.soft_range or setting.range  # a socket's range only bounds its slider
        if setting.kind == "integer":
            return self.ports.integer(setting.label, setting.default, setting.tooltip, limits)
        return self.ports.number(setting.label, setting.default, setting.tooltip, limits, setting.unit)

    def color(self, name: str, **changes: Any) -> Vector:
        setting = self._setting(name, changes)
        return self.ports.color(setting.label, setting.default, setting.tooltip)

    def toggle(self, name: str, **changes: Any) -> Toggle:
        setting = self._setting(name, changes)
        return self.ports.toggle(setting.label, setting.default, setting.tooltip)

    def choice(self, name: str, **changes: Any) -> Choice:
        setting = self._setting(name, changes)
        default = next(each.label for each in setting.options if each.name == setting.default)
        items = {each.label: each.tooltip for each in setting.options}
        return self.ports.choice(setting.label, default, setting.tooltip, items)
