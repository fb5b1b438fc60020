"""Loads the checkout as the package `penumbra`, in a Blender with an empty profile."""

import importlib.util
import os
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PROFILE = tempfile.TemporaryDirectory(prefix="penumbra-profile-")
os.environ["BLENDER_USER_RESOURCES"] = PROFILE.name  # read when bpy starts

import bpy  # noqa: E402

bpy.utils.expose_bundled_modules()
spec = importlib.util.spec_from_file_location("penumbra", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)])
penumbra = sys.modules["penumbra"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(penumbra)
penumbra.register()


@pytest.fixture
def scene():
    """An empty file with a black world and a small frame."""
    from support import stage

    return stage.clear()


@pytest.fixture(scope="session")
def gpu_context():
    """For tests that draw without a render engine."""
    from penumbra.addon import device

    device.ensure_context()


@pytest.fixture(autouse=True)
def _regain_gpu_context(request):
    """An earlier test may have lost it. Opening a file restores it."""
    from penumbra.addon import device
    from support import stage

    if "gpu_context" in request.fixturenames and not device.has_context():
        stage.clear()


@pytest.fixture
def live(scene, gpu_context):
    """A renderer that follows edits to `scene`."""
    from support.live import Live

    follower = Live()
    handler_lists = (bpy.app.handlers.depsgraph_update_post, bpy.app.handlers.frame_change_post)
    for handlers in handler_lists:
        handlers.append(follower.note)
    yield follower
    for handlers in handler_lists:
        handlers.remove(follower.note)


@pytest.fixture
def corpus():
    """Other people's files, from the folder that $PENUMBRA_CORPUS names."""
    if "PENUMBRA_CORPUS" not in os.environ:
        pytest.skip("set PENUMBRA_CORPUS to test on a corpus of real files")
    return Path(os.environ["PENUMBRA_CORPUS"])


def pytest_report_header():
    import gpu

    gpu.init()
    return f"Blender {bpy.app.version_string}, {gpu.platform.backend_type_get()}, {gpu.platform.renderer_get()}"
