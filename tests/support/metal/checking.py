"""Type-checks recorded programs with clang, and keeps count of the lines of GLSL that it has seen."""

import ctypes
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from clang import cindex

OPTIONS = [
    *("-std=c++14", "-flax-vector-conversions=none", "-Xclang", "-cl-single-precision-constant"),
    *("-Wno-everything", "-Werror=return-type"),
]
RECORDS = cindex.TranslationUnit.PARSE_DETAILED_PROCESSING_RECORD  # of what the preprocessor skips
# From Blender's Metal back end.
MAX_IMAGES, MAX_BLOCKS, MAX_ATTRIBUTES = 8, 13, 16
SCALARS = {"": "float", "i": "int", "u": "uint", "b": "int"}


class _Ranges(ctypes.Structure):
    _fields_ = (("count", ctypes.c_uint), ("ranges", ctypes.POINTER(cindex.SourceRange)))


def _texture(kind, is_image):
    scalar, _, shape = kind.partition("_")
    return f"Texture<{scalar.lower()}, {2 if shape == '2D' else 3}, {str(is_image).lower()}>"


def _members(program, stage):
    """What Blender declares in the class."""
    yield from (f"{_texture(kind, False)} {name};" for _, kind, name in program.arguments_of("sampler"))
    yield from (f"{_texture(kind, True)} {name};" for _, _, kind, name in program.arguments_of("image"))
    yield from (f"const {kind} {name};" for _, kind, name in program.arguments_of("uniform_buf"))
    varyings = program.arguments_of("flat", "smooth")
    inputs, outputs = {
        "vertex": (program.arguments_of("vertex_in"), varyings),
        "fragment": (varyings, program.arguments_of("fragment_out")),
        "compute": ([], []),
    }[stage]
    yield from (f"const {kind.lower()} {name};" for *_, kind, name in (*inputs, *program.arguments_of("push_constant")))
    yield from (f"{kind.lower()} {name};" for *_, kind, name in outputs)


def _as_cpp(glsl):
    """The few things that Blender rewrites, and constructors, which clang's vectors lack. Lines stay in place."""
    glsl = re.sub(r"\b(?:in)?out (\w+) (\w+)\[", r"\1 (&\2)[", glsl)
    glsl = re.sub(r"\b(?:in)?out (\w+) ", r"\1 &", glsl)
    glsl = re.sub(r"= \w+\[\w*\]\(", "= ELEMENTS(", glsl)
    glsl = re.sub(r"\b([iub]?)vec([234])\((?!&)", lambda it: f"construct_vector<{SCALARS[it[1]]},{it[2]}>(", glsl)
    # The commas of a template's arguments would split a macro's.
    glsl = re.sub(r"construct_vector<\w+,\d>", r"(\g<0>)", glsl)
    return re.sub(r"\bmat([234])\(", r"construct_matrix<\1>(", glsl)


def _resource_faults(program):
    if max((slot for slot, *_ in program.arguments_of("sampler")), default=0) == 16:
        yield "17 samplers: Metal has 16 slots, and Blender makes an argument buffer only for 18 or more"
    for method, limit in (("image", MAX_IMAGES), ("uniform_buf", MAX_BLOCKS), ("vertex_in", MAX_ATTRIBUTES)):
        if len(program.arguments_of(method)) > limit:
            yield f"more than {limit} of {method}"


class Checker:
    def __init__(self):
        self.lines_seen = set()  # stripped, and only those that the preprocessor kept
        self._checked = set()
        self._index, self._folder = cindex.Index.create(), TemporaryDirectory()
        self._library = f"{self._folder.name}/library.pch"
        library = self._index.parse(Path(__file__).with_name("library.hh"), ["-xc++-header", *OPTIONS], None, RECORDS)
        assert not list(library.diagnostics), list(map(str, library.diagnostics))
        library.save(self._library)

    def faults(self, program):
        """What Metal would refuse, in words. A stage that has been checked before is not reported again."""
        found = list(_resource_faults(program))
        for stage in ("vertex", "fragment", "compute"):
            for (glsl,) in program.arguments_of(f"{stage}_source"):
                found += self._stage_faults(program, stage, glsl)
        return [f"{program.files[-1]}: {each}" for each in found]

    def _stage_faults(self, program, stage, glsl):
        head = "\n".join(
            [
                *(f"#define {name} {value}" for name, value in program.arguments_of("define")),
                *(text for (text,) in program.arguments_of("typedef_source")),
                f"struct Shader : {stage.title()}Stage {{",
                *_members(program, stage),
            ]
        )
        text = f"{head}\n{_as_cpp(glsl)}\n}};"
        if text in self._checked:
            return []
        self._checked.add(text)
        unit = self._index.parse(
            "shader.cc",
            ["-xc++", *OPTIONS, "-include-pch", self._library],
            [("shader.cc", text)],
            RECORDS,
        )
        lines = ["", *head.split("\n"), *glsl.split("\n"), "};"]  # by their numbers
        skipped = _skipped_lines(unit)
        kept = [line.strip() for number, line in enumerate(lines) if number not in skipped]
        self.lines_seen.update(kept)
        errors = (each for each in unit.diagnostics if each.severity >= cindex.Diagnostic.Error)
        faults = [f"{each.spelling}\n      {lines[min(each.location.line, len(lines) - 1)].strip()}" for each in errors]
        by_value = re.compile(r"^\w+ \w+\((?:[^()]*, )?(?:const |in )?\w+ \w+\[")
        return faults + [f"an array must be `out` or `inout`\n      {line}" for line in kept if by_value.match(line)]


def _skipped_lines(unit):
    library = cindex.conf.lib
    library.clang_getSkippedRanges.argtypes = cindex.TranslationUnit, cindex.File
    library.clang_getSkippedRanges.restype = ctypes.POINTER(_Ranges)
    found = library.clang_getSkippedRanges(unit, unit.get_file("shader.cc"))
    ranges = found.contents.ranges[: found.contents.count]
    lines = {number for each in ranges for number in range(each.start.line, each.end.line + 1)}
    library.clang_disposeSourceRangeList(found)
    return lines
