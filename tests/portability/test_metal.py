"""Every program that Penumbra can make would compile on Metal, as far as support/metal can tell."""

import re

import bpy
import pytest

from penumbra.addon import device
from penumbra.addon.device import Source, Texture
from penumbra.addon.device.includes import GLSL_ROOT
from support import node_modes, rendering, tour
from support.metal.checking import Checker
from support.metal.recording import recording

pytestmark = [pytest.mark.metal, pytest.mark.usefixtures("gpu_context")]
MIN_LINE_COVERAGE = 0.97


def faults_of(programs, checker):
    return list(dict.fromkeys(fault for each in programs for fault in checker.faults(each)))


@pytest.fixture(scope="module")
def checked(gpu_context):
    """All programs, their faults, and the lines that were checked."""
    with recording(draws=False) as programs:
        tour.visit_all(traces_rays=False)
        tour.visit_all(traces_rays=True)
        tour.capture_one_mesh()
        tour.variations()
        for kind in node_modes.kinds():
            for _ in node_modes.scenes(kind):
                bpy.ops.render.render()
                assert not [each for each in rendering.warnings() if "could not be read" in each]
    checker = Checker()
    faults = faults_of(programs, checker)
    print(f"{len(programs)} programs")
    return programs, faults, checker.lines_seen


def test_metal_takes_every_program(checked):
    _, faults, _ = checked
    assert not faults, "\n".join(faults)


def test_every_entry_point_is_checked(checked):
    programs, _, _ = checked
    files = {path.relative_to(GLSL_ROOT).as_posix() for path in GLSL_ROOT.rglob("*.*.glsl")}
    missed = files - {file for each in programs for file in each.files}
    assert not missed, f"Have tests/support/tour.py use these: {sorted(missed)}"


def test_nearly_every_line_is_checked(checked):
    """An entry point has branches of #if too. A line counts if one with the same text was seen."""
    _, _, seen = checked
    count, missed = 0, {}
    for path in sorted(GLSL_ROOT.rglob("*.glsl")):
        text = re.sub(r"/\*.*?\*/", lambda found: "\n" * found[0].count("\n"), path.read_text(), flags=re.DOTALL)
        lines = {number: line.strip() for number, line in enumerate(text.split("\n"), 1) if re.match(r" *\w", line)}
        count += len(lines)
        if unseen := [number for number, line in lines.items() if line not in seen]:
            missed[path.relative_to(GLSL_ROOT).as_posix()] = unseen
    share = 1 - sum(map(len, missed.values())) / count
    print(f"{share:.1%} of {count} lines", *(f"{file}: {numbers}" for file, numbers in missed.items()), sep="\n")
    assert share >= MIN_LINE_COVERAGE, "Have tests/support/tour.py use more of the lines that are printed"


@pytest.mark.parametrize(
    "glsl",
    [
        "struct Pair { float a; int b; };\nvoid main() { result = vec4(Pair(1.0, 2).a); }",
        "void main() { if (screen_uv == vec2(0.0)) { discard; } }",
        "void main() { result = vec4(packUnorm4x8(vec4(1.0))); }",
        "void main() { result = outerProduct(vec4(1.0), vec4(1.0))[0]; }",
        "void main() { result = vec4(ivec2(1), 0.0, 1.0); }",
        "void main() { result = vec4(vec2(gl_FragCoord), 0.0, 1.0); }",
        "void main() { result = vec4(screen_uv * ivec2(2), 0.0, 1.0); }",
        "void main() { float kernel = 1.0; result = vec4(kernel); }",
        "void main() { result = vec4(sqrt(2)); }",
        "void main() { result = vec4(isnan(screen_uv.x)); }",
        "void main() { imageAtomicAdd(counts, ivec2(0), 1u); }",
        "void set(out vec2 v) { v = vec2(1.0); }\nvoid main() { set(result.xy); }",
        "float first(float v[2]) { return v[0]; }\nvoid main() { float v[2]; result = vec4(first(v)); }",
        "void main() { float a[2], b[2]; a = b; }",
    ],
)
def test_the_model_refuses_glsl_that_metal_lacks(glsl):
    def faults(text):
        inputs, outputs = {"counts": device.Image(Texture((1, 1), "R32UI"))}, {"result": Texture((1, 1))}
        with recording() as programs:  # so it is sound GLSL
            device.fullscreen(Source("test", generated=(("test", text),)), inputs, outputs)
        return faults_of(programs, Checker())

    assert faults(glsl)
    assert not faults("void main() { result = vec4(screen_uv, vec2(imageSize(counts))); }")


def test_the_model_refuses_17_samplers_and_the_device_never_declares_them():
    with recording() as programs:
        device.fullscreen(
            "lib/nothing.frag.glsl", {f"t{n}": Texture((1, 1)) for n in range(17)}, {"a": Texture((1, 1))}
        )
    assert not faults_of(programs, Checker())
    programs[0].calls.remove(next(call for call in programs[0].calls if call[0] == "sampler" and call[1][0] == 17))
    assert faults_of(programs, Checker())
