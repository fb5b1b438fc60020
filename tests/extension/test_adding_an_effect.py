"""docs/adding-an-effect.md, followed to the letter in a copy of the source."""

import re
import shutil

import bpy
import numpy as np
import pytest

from support import command, rendering, stage


def follow_the_page(root):
    """Each block of code goes into the file that the text named last before it."""
    page = (command.ROOT / "docs/adding-an-effect.md").read_text(encoding="utf-8")
    steps = re.findall(r"(.*?)```(\w+)\n(.*?)```", page, re.DOTALL)
    for text, language, code in steps:
        file = root / re.findall(r"`((?:addon|glsl)/\S+\.\w+)`", text)[-1]
        if language != "diff":
            file.parent.mkdir(exist_ok=True)
            file.write_text(code)
            continue
        for kept, added in re.findall(r"^ (.*\n)\+(.*\n)", code, re.MULTILINE):
            assert file.read_text().count(kept) == 1, f"{file.name} has changed; so must the page"
            file.write_text(file.read_text().replace(kept, kept + added))
    return len(steps)


def test_the_documented_effect_works_by_itself(scene, tmp_path):
    copy = tmp_path / "penumbra"
    for folder in ("addon", "glsl", "nodes"):
        shutil.copytree(command.ROOT / folder, copy / folder)
    for file in ("__init__.py", "blender_manifest.toml"):
        shutil.copy(command.ROOT / file, copy)
    assert follow_the_page(copy) == 5

    stage.sky((0.5, 0.5, 0.5))
    stage.plane(1, at=(50, 0, 0))
    stage.top_camera(2)
    stage.resize(8, 8)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "grey.blend"))
    options = ("--set", "quality=DRAFT", "--set", "tint.enabled=true", "--set", "tint.color=1,0.5,0.25")
    done = command.penumbra("render", tmp_path / "grey.blend", "-o", tmp_path / "out.exr", *options, root=copy)
    assert done.returncode == 0, done.stderr
    assert rendering.read(tmp_path / "out.exr")[..., :3] == pytest.approx(np.tile((0.5, 0.25, 0.125), (8, 8, 1)))
