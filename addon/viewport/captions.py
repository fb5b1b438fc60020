"""The text in a viewport's lower left corner: what is shown, problems, and the table of times."""

from typing import Any

from ..device import screen
from ..settings.declaration import Setting, declarations
from ..settings.overlay import OverlaySettings

TEXT_SIZE, LINE_HEIGHT, MARGIN, NUMBER_WIDTH = 11, 16, 12, 62  # at an interface scale of 1


def rows_of(settings: OverlaySettings, timings: dict[str, float], messages: list[str]) -> list[tuple[str, str]]:
    """From the top: a number, if there is one, and a text."""
    times = {**timings, "total": sum(timings.values())} if timings else {}
    rows = [(f"{seconds * 1000:.1f} ms", name[0].upper() + name[1:]) for name, seconds in times.items()]
    if settings.mode == "INSPECT":
        views = declarations(OverlaySettings)["view"]
        assert isinstance(views, Setting)
        rows += [("", f"{each.label}: {each.tooltip}") for each in views.options if each.name == settings.view]
    return rows + [("", message) for message in messages]


def draw(context: Any, rows: list[tuple[str, str]]) -> None:
    scale = context.preferences.system.ui_scale
    tools = next(region for region in context.area.regions if region.type == "TOOLS")
    left = MARGIN * scale + max(tools.x + tools.width - context.region.x, 0) * (tools.x <= context.region.x)
    for index, (number, text) in enumerate(reversed(rows)):
        y, indent = (MARGIN + index * LINE_HEIGHT) * scale, bool(number) * NUMBER_WIDTH * scale
        screen.write(number, left + indent, y, TEXT_SIZE * scale, ends_at_x=True)
        screen.write(text, left + indent * 1.15, y, TEXT_SIZE * scale)
