"""The real Blender program has other contexts than the module, and a much newer Mesa."""

import re

import numpy as np
import pytest

from penumbra.addon.render.checking import TOLERANCE
from support import in_program, setting_changes

pytestmark = pytest.mark.program
VALIDATION = {
    "VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation",
    "VK_KHRONOS_VALIDATION_VALIDATE_SYNC": "true",
    "VK_KHRONOS_VALIDATION_SYNCVAL_SHADER_ACCESSES_HEURISTIC": "true",
    "VK_KHRONOS_VALIDATION_REPORT_FLAGS": "error,warn,info",  # it announces itself as information
    "VK_KHRONOS_VALIDATION_ENABLE_MESSAGE_LIMIT": "false",
}
# The meshes of one pass of a voxel capture store into the same images. That is by design: see gi/voxelization.py.
MESHES_RACE = re.compile(r"vkCmdDrawIndexed\(\).* by another vkCmdDrawIndexed command.*\n.*_TYPE_STORAGE_IMAGE")
# None may need a compiled package, such as FLIP's: the program has another Python.
IMAGE_TESTS = [
    "tests/device",
    "tests/render/gi/test_voxelization.py",
    "tests/render/lights/test_lights.py",
    "tests/render/passes/test_reflections.py",
    "tests/render/post/test_effects.py",
    "tests/render/shadows/test_shadows.py",
    "tests/render/style/test_toon.py",
    "tests/render/transparency/test_transparency.py",
]


def is_the_same(image, other):
    """As the check of caches has it: two processes differ by a few roundings of a 16-bit float."""
    return (np.abs(image - other) <= TOLERANCE * (np.abs(other) + np.abs(other[..., :3]).mean())).all()


def rendered(folder, cases, quality="DRAFT"):
    """By a process of their own."""
    folder.mkdir()
    in_program.call("setting_changes", "render_each", str(folder), cases, quality)
    return {case: np.load(folder / f"{case or 'unchanged'}.npy") for case in cases}


@pytest.mark.parametrize("quality", ["DRAFT", "FINAL"])
def test_a_render_after_every_value_has_changed_is_that_of_a_fresh_process(tmp_path, quality):
    case = setting_changes.EVERYTHING
    both = rendered(tmp_path / "both", ["", case], quality)
    assert np.abs(both[case] - both[""]).mean() > 0.02
    assert is_the_same(both[case], rendered(tmp_path / "fresh", [case], quality)[case])


def test_no_setting_leaves_a_trace_in_the_next_render(tmp_path):
    """A process for each of them would take too long. In the opposite order, each render has another past."""
    cases = list(setting_changes.VALUES)
    forward, backward = rendered(tmp_path / "forward", cases), rendered(tmp_path / "backward", cases[::-1])
    assert not [case for case in cases if not is_the_same(forward[case], backward[case])]
    assert len({image.tobytes() for image in forward.values()}) > len(cases) / 5


def validation_faults(function):
    output = in_program.call("tour", function, backend="vulkan", environment=VALIDATION)
    assert "- Synchronization" in output, f"Install Vulkan's validation layer where Blender finds it:\n{output}"
    # Blender logs what the layer tells it, with further lines indented.
    return re.findall(r"(?m)^(?:.*gpu\.vulkan +\| (?:ERROR|WARNING)|Validation (?:Error|Warning)).*(?:\n .*)*", output)


def test_vulkans_validation_layer_finds_no_fault_in_any_effect():
    faults = [each for each in validation_faults("visit_all") if not MESHES_RACE.search(each)]
    assert not faults, "\n".join(faults[:20])


def test_the_rounds_of_a_voxel_capture_are_ordered():
    """One mesh is one draw in each pass, so here no race is excused."""
    faults = validation_faults("capture_one_mesh")
    assert not faults, "\n".join(faults[:20])


def test_images_are_right_with_its_driver_too():
    assert " passed" in in_program.run_tests(*IMAGE_TESTS)
