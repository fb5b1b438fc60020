"""Volume objects, smoke simulations and Geometry Nodes volumes, against Cycles and Beer's law."""

import math

import bpy
import numpy as np
import pytest

from penumbra.addon.sync import grids
from support import rendering, stage, window
from support.stage import node
from support.volumes import of, volume, volume_object, write_vdb

X, Y, Z = np.mgrid[-1:1:32j, -1:1:32j, -1:1:32j]
PUFF = np.clip(3 - 4 * np.hypot(np.hypot(X, 1.3 * Y), Z) + 0.6 * np.sin(7 * X + 1) * np.sin(6 * Z + 3 * Y), 0, 1)


def error_against_cycles(samples=32):
    ours = rendering.direct_only(sampling__render=8)
    return rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(rendering.cycles(samples), 4))


def opacity():
    bpy.context.scene.render.film_transparent = True
    return rendering.penumbra("DRAFT")[..., 3]


@pytest.fixture
def small(scene):
    stage.resize(64, 48)
    stage.camera((0, -6, 1))
    return scene


def test_density_colour_and_temperature_match_cycles(small, tmp_path):
    color = np.stack([X * 0.4 + 0.5, np.full_like(X, 0.6), 0.5 - X * 0.4], axis=3)
    heat = np.clip(1.4 - 1.5 * np.hypot(np.hypot(X - 0.3, Y + 0.5), Z + 0.2), 0, 1)
    path = write_vdb(tmp_path / "fire.vdb", 0.05, (-10, -16, -20), density=PUFF, color=color, temperature=heat)
    fire = of(
        "Principled", Color=(1, 1, 1), Density=4, Color_Attribute="color", Blackbody_Intensity=1, Temperature=2200
    )
    volume_object(path, volume(fire), scale=(2, 1.5, 1.8), rotation_euler=(0, 0.4, 0.3))
    stage.light("SUN", 4, (-3, -2, 4))
    assert error_against_cycles() < 0.08
    assert not rendering.warnings()


@pytest.mark.sweep
def test_a_volume_without_a_material_is_grey_smoke(small, tmp_path):
    volume_object(write_vdb(tmp_path / "a.vdb", 0.1, (-16,) * 3, density=2 * PUFF))
    stage.light("SUN", 4, (-3, -2, 4))
    assert error_against_cycles() < 0.06


@pytest.mark.sweep
def test_a_geometry_nodes_volume_matches_cycles(small):
    def by_info(owner):
        return of("Scatter", Density=node(owner, "VolumeInfo").outputs["Density"])(owner)

    tree = bpy.data.node_groups.new("Cloud", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    ball, fog, paint, output = (
        tree.nodes.new(each)
        for each in ("GeometryNodeMeshCone", "GeometryNodeMeshToVolume", "GeometryNodeSetMaterial", "NodeGroupOutput")
    )
    stage.connect(fog, {"Mesh": ball.outputs[0], "Density": 3})
    stage.connect(paint, {"Geometry": fog.outputs[0], "Material": volume(by_info)})
    stage.connect(output, {0: paint.outputs[0]})
    stage.box((0, 0, -1)).modifiers.new("Cloud", "NODES").node_group = tree
    stage.light("SUN", 4, (-3, -2, 4))
    assert error_against_cycles() < 0.08


def test_a_sequence_and_an_edit_of_its_material_are_followed(small, live, tmp_path):
    for number in (1, 2):
        write_vdb(tmp_path / f"smoke_{number:03}.vdb", 0.1, (-10,) * 3, density=np.full((20, 20, 20), number / 4))
    material = volume(of("Principled", Color=(0, 0, 0), Density=1))
    stage.assign(volume_object(tmp_path / "smoke_001.vdb", material).data, is_sequence=True, frame_duration=2)
    stage.top_camera(6)
    small.render.film_transparent = True
    for frame, density, optical_depth in ((1, 1, 0.5), (2, 1, 1), (2, 3, 3), (5, 3, 0)):
        small.frame_set(frame)
        material.node_tree.nodes["Principled Volume"].inputs["Density"].default_value = density
        assert live.render()[24, 32, 3] == pytest.approx(1 - math.exp(-optical_depth), abs=0.01)


def test_a_large_grid_is_scaled_down_with_a_warning(small, tmp_path, monkeypatch):
    volume_object(write_vdb(tmp_path / "a.vdb", 0.1, (-16,) * 3, density=PUFF))
    whole = opacity()
    monkeypatch.setattr(grids, "MAX_VALUES", 16**3)
    blurred = opacity()
    assert np.abs(blurred - whole).mean() < 0.1 * whole.mean()
    places = np.indices(whole.shape)
    centres = [(places * each).sum(axis=(1, 2)) / each.sum() for each in (blurred, whole)]
    assert centres[0] == pytest.approx(centres[1], abs=0.15)
    assert any('"Smoke"' in each and "scaled down 2 times" in each for each in rendering.warnings())


@pytest.mark.parametrize("kept", [0, 0.6])
def test_a_damaged_file_is_named(small, tmp_path, kept):
    path = write_vdb(tmp_path / "broken.vdb", 0.1, (-16,) * 3, density=PUFF)
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    volume_object(path)
    assert opacity().max() == 0
    assert any("broken.vdb" in each for each in rendering.warnings())


@pytest.mark.program
def test_a_smoke_simulation_matches_cycles(small, tmp_path):
    """The bpy module cannot simulate, and Debian's Cycles shows no grids. So the module's Cycles renders the cache."""

    def fire(owner):
        flame = node(owner, "VolumeInfo").outputs["Flame"]
        return of("Principled", Density=5, Emission_Strength=flame, Emission_Color=(1, 0.3, 0))(owner)

    material = stage.assign(volume(fire), name="Fire", use_fake_user=True)
    stage.light("SUN", 4, (-3, -2, 4))
    rendering.direct_only(sampling__render=8)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "smoke.blend"))
    window.blender("-b", tmp_path / "smoke.blend", "--python", window.TESTS / "scripts/smoke.py", "--", tmp_path)
    volume_object(tmp_path / "cache/data/fluid_data_0008.vdb", material, at=np.array([-1.5, -1.25, -1.375]) + 0.0625)
    ours, theirs = rendering.read(tmp_path / "smoke.exr"), rendering.cycles(64)
    assert rendering.relative_error(rendering.blocks(ours, 4), rendering.blocks(theirs, 4)) < 0.08
