"""Runs all per-pixel effects in one pass, so that the image is read and written once."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...device import Block, Defines, Inputs, Source, Texture
from ...formats import color_spaces
from ..core.graph import FrameGraph
from .plate import Plate


@dataclass(frozen=True)
class Stage:
    """The GLSL function `apply_<the file's name>`, and what it needs bound."""

    file: str
    reads: Inputs
    defines: Defines = field(default_factory=dict)

    @property
    def function(self) -> str:
        return "apply_" + self.file.rpartition("/")[2].removesuffix(".glsl")


def develop(
    graph: FrameGraph,
    plate: Plate,
    reader: Stage | None,
    exposing: Sequence[Stage | None],
    finishing: Sequence[Stage | None],
) -> Texture:
    """`reader` takes a uv and reads `image`; `exposing` stages take a colour and a uv; `finishing` ones a colour.

    Stages that are None are left out. With none left, the result is the picture's own texture.
    """
    stages = [stage for stage in (reader, *exposing, *finishing) if stage]
    if not stages:
        return plate.color
    reads = {name: value for stage in stages for name, value in stage.reads.items()}
    reads |= {"image": plate.color, "film": plate.film.block}
    defines = {name: value for stage in stages for name, value in stage.defines.items()}
    finish = [f"color = {stage.function}(color);" for stage in finishing if stage]
    if finish and plate.working_space != color_spaces.REC709:
        # Curves and grades are defined for Rec.709 primaries.
        spaces = plate.working_space, color_spaces.REC709
        reads["primaries"] = Block({"enter": color_spaces.matrix(*spaces), "leave": color_spaces.matrix(*spaces[::-1])})
        enter, leave = (f"color = transformed(primaries.{way}, color);" for way in ("enter", "leave"))
        finish = [enter, *finish, leave]
    read = f"{reader.function}(uv)" if reader else "texelFetch(image, ivec2(gl_FragCoord.xy), 0)"
    expose = [f"color = {stage.function}(color, uv);" for stage in exposing if stage]
    code = [
        *(f'#include "{stage.file}"' for stage in stages),
        f"vec4 read_image(vec2 uv) {{ return {read}; }}",
        f"vec3 expose(vec3 color, vec2 uv) {{ {' '.join(expose)} return color; }}",
        f"vec3 finish(vec3 color) {{ {' '.join(finish)} return color; }}",
    ]
    result = graph.texture(plate.color.size, plate.color.format)
    graph.draw(
        "develop",
        Source("post/develop.frag.glsl", generated=(("stages", "\n".join(code)),)),
        reads,
        {"result": result},
        {"largest": 1e38 if result.format.endswith("32F") else 65000.0},  # just under what the format holds
        defines | ({"TRANSPARENT": 1} if plate.is_transparent else {}),
    )
    return result
