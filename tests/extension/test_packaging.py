"""pip gives a command that works outside the checkout."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from support import command, rendering

pytestmark = pytest.mark.program


def run(*arguments, folder):
    done = subprocess.run(list(map(str, arguments)), cwd=folder, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_command_renders(tmp_path, source):
    """The new environment borrows this one's bpy, which is a large download."""
    run(sys.executable, "-m", "venv", "new", folder=tmp_path)
    packages = Path(sysconfig.get_path("purelib"))
    (tmp_path / "new" / packages.relative_to(sys.prefix) / "borrowed.pth").write_text(str(packages))
    requirement = f"git+{command.ROOT.as_uri()}"
    if source == "wheel":
        run(
            sys.executable,
            "-m",
            "build",
            "--wheel",
            "--no-isolation",
            "--outdir",
            tmp_path,
            command.ROOT,
            folder=tmp_path,
        )
        requirement = next(tmp_path.glob("*.whl"))
    run(tmp_path / "new/bin/pip", "install", "--no-build-isolation", requirement, folder=tmp_path)

    (tmp_path / "model.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    run(tmp_path / "new/bin/penumbra", "render", "model.obj", "-o", "out.png", "--size", "64x48", folder=tmp_path)
    assert rendering.read(tmp_path / "out.png").std() > 0.01
