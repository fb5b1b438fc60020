"""Settings of cel shading and ink lines: of the scene, of a material and of an object."""

from dataclasses import dataclass

from ..declaration import path, section, toggle
from .lines import LineOverride, Lines
from .toon import MaterialToon, Toon

__all__ = ["MaterialStyle", "ObjectSettings", "StyleSettings"]


@dataclass(frozen=True)
class SvgExport:
    enabled: bool = toggle(False, "SVG Export", "Also write each rendered frame's strokes as an SVG file")
    file: str = path("File", "# stands for the frame number. If this is empty, the render's output path is used")


@dataclass(frozen=True)
class EeveeToon:
    enabled: bool = toggle(
        True,
        "EEVEE Toon Materials",
        "Where Shader to RGB feeds a ramp or a step, give it and Ambient Occlusion nodes what EEVEE gives them",
    )


@dataclass(frozen=True)
class StyleSettings:
    toon: Toon = section(Toon, "Toon", "Cel shading: light in flat bands")
    lines: Lines = section(Lines, "Lines", "Ink along silhouettes, creases and boundaries")
    eevee_toon: EeveeToon = section(EeveeToon, "EEVEE Toon Materials", "Keeps the look of ramps that were set in EEVEE")
    svg: SvgExport = section(SvgExport, "SVG Export", "The strokes of each rendered frame, as vector art")


@dataclass(frozen=True)
class MaterialStyle:
    toon: MaterialToon = section(MaterialToon, "Toon", "Cel shading of this material")
    lines: LineOverride = section(LineOverride, "Lines", "The ink lines of this material")


@dataclass(frozen=True)
class ObjectSettings:
    """`object.penumbra`. An instance whose object has none of them set takes its instancer's."""

    lines: LineOverride = section(LineOverride, "Lines", "The ink lines of this object")
