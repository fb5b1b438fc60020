"""The compositor library in the real Blender."""

import bpy
import numpy as np
import pytest

from penumbra.addon.compositor.companion import upkeep
from penumbra.tools import compositing
from support import rendering, stage, window

pytestmark = pytest.mark.program
SCRIPTS = window.TESTS / "in_window"


def test_nodes_from_the_add_menu_work_over_eevee(tmp_path):
    result = window.run_in_window(SCRIPTS / "compositor.py", tmp_path)
    assert result["links"] == ["Fog.Image > Group Output", "Render Layers.Depth > Fog", "Render Layers.Image > Fog"]
    assert result["fog on the sky"] < 0.01 and result["fog on the cube"] > 0.05
    assert result["lit"] > 0.2 and result["shadowed"] > 0.01
    assert (result["scenes with the node"], result["scenes without it"]) == (2, 1)
    assert result["change after undo"] < 0.01


def test_nodes_run_in_the_viewport_compositor(tmp_path):
    result = window.run_in_window(SCRIPTS / "compositor_viewport.py", tmp_path)
    assert result["half against full"] < 0.1 * result["effect"]
    assert result["shadow pass"] > 0.7  # white, under AgX


def test_the_passes_node_renders_from_the_command_line(scene, tmp_path):
    stage.plane(10)
    stage.ball((0, 0, 1))
    scene.timeline_markers.new("first", frame=1).camera = stage.camera((0, -7, 4))
    scene.timeline_markers.new("second", frame=2).camera = stage.camera((5, 2, 3))
    rendering.use_cycles(1)
    scene.penumbra.quality = "DRAFT"
    tree = compositing.new_tree()
    tree.nodes.new("CompositorNodeRLayers")
    tree.links.new(tree.nodes.new(upkeep.NODE_TYPE).outputs["Ambient Occlusion"], tree.nodes["Group Output"].inputs[0])
    scene.frame_set(2)
    expected = rendering.render()
    scene.frame_set(1)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    window.blender("-b", tmp_path / "shot.blend", "-o", tmp_path / "out#", "-f", "2")
    assert expected[..., 0].std() > 0.05
    assert np.abs(rendering.read(tmp_path / "out2.exr") - expected).mean() < 0.002


@pytest.mark.parametrize("frames", [("-f", "1,2"), ("-a",)])
def test_a_passes_node_that_fails_stops_the_command_line(scene, tmp_path, frames):
    stage.camera((0, -7, 4))
    rendering.use_cycles(1)
    scene.frame_end, scene.render.compositor_device = 2, "CPU"
    tree = compositing.new_tree()
    tree.nodes.new("CompositorNodeRLayers")
    node = stage.assign(tree.nodes.new(upkeep.NODE_TYPE), layer="Gone")
    tree.links.new(node.outputs["Depth"], tree.nodes["Group Output"].inputs[0])
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "shot.blend"))
    done = window.blender("-b", tmp_path / "shot.blend", "-o", tmp_path / "out#", *frames, check=False)
    assert 'needs a view layer "Gone"' in done.stdout + done.stderr
    assert done.returncode in (1, 2) and not list(tmp_path.glob("out*"))
