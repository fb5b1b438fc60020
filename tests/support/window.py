"""Runs a script in the real Blender, in a window on a virtual screen, with the extension installed from its zip."""

import json
import os
import shutil
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

TESTS = Path(__file__).resolve().parents[1]
_FOLDER = TemporaryDirectory(prefix="penumbra-program-")
# On Mesa's software Vulkan driver, Blender 5.2 gains over 200 memory mappings with each redraw, with no add-on too, and
# crashes at Linux's limit of 65,530. They are consecutive pieces of one file, which the kernel joins into one mapping
# in a process whose addresses are handed out upward.
RISING_ADDRESSES = ("setarch", "--addr-compat-layout")


def blender(*arguments, launcher=(), environment=None, check=True):
    """Run $BLENDER with a new profile in which the extension is installed and enabled.

    A window saves its preferences when it quits, so no two runs share one.
    """
    with TemporaryDirectory(dir=_FOLDER.name) as profile:
        shutil.copytree(installed_profile(), profile, dirs_exist_ok=True)
        return _run([*launcher, os.environ["BLENDER"], *arguments], profile, environment, check)


def start(*arguments, **options):
    """Like `blender`, but it returns the running process."""
    return subprocess.Popen([os.environ["BLENDER"], *arguments], env=variables(installed_profile()), **options)


def variables(profile):
    # The program may have another Mesa than the bpy module, and two versions crash when they share one cache.
    own = {"BLENDER_USER_RESOURCES": str(profile), "MESA_SHADER_CACHE_DIR": str(Path(_FOLDER.name) / "shaders")}
    return os.environ | own


def _run(command, profile, environment=None, check=True):
    all_set = variables(profile) | (environment or {})
    done = subprocess.run(command, env=all_set, capture_output=True, errors="replace", timeout=1800, cwd=TESTS.parent)
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


@cache
def extension_zip():
    path = Path(_FOLDER.name) / "penumbra.zip"
    _run([os.environ["BLENDER"], "--command", "extension", "build", "--output-filepath", path], _FOLDER.name)
    return path


@cache
def installed_profile():
    profile = Path(_FOLDER.name) / "profile"
    profile.mkdir()
    install = ["--command", "extension", "install-file", "--repo", "user_default", "--enable", extension_zip()]
    _run([os.environ["BLENDER"], *install], profile)
    return profile


def run_in_window(script, folder, backend="opengl", size=(1280, 800), simulates_events=True):
    """Run `steps()`, a generator in the file `script` (see support/in_window.py), and return what it returns.

    `folder` must be one that Blender can reach, such as pytest's tmp_path; the script finds it as in_window.FOLDER.
    """
    begin = f"import sys; sys.path.insert(0, {str(TESTS)!r}); from support import in_window; in_window.run()"
    screen = f"-screen 0 {size[0]}x{size[1]}x24 -nocursor -fbdir {folder}"
    done = blender(
        *("--gpu-backend", backend, "--window-geometry", "0", "0", *map(str, size)),
        *["--enable-event-simulate"] * simulates_events,
        *("--python-expr", begin),
        launcher=("xvfb-run", "-a", "-s", screen, *RISING_ADDRESSES * (backend == "vulkan")),
        environment={"PENUMBRA_STEPS": str(script), "PENUMBRA_FOLDER": str(folder), "PYTHONDONTWRITEBYTECODE": "1"},
    )
    output = done.stdout + done.stderr
    assert "Traceback" not in output, output
    (Path(folder) / "output.txt").write_text(output)
    return json.loads((Path(folder) / "result.json").read_text())
