"""The Measured shading model, against the formulas that its files were written from."""

import numpy as np
import pytest

from support import merl, rendering, stage

SIDE = 48
BRDFS = (merl.satin, merl.polished)
SUN = np.array([0.6, 0.3, 0.74]) / np.linalg.norm([0.6, 0.3, 0.74])


def balls(**inputs):
    """One for each formula, seen from above, and too far apart to light each other."""
    stage.resize(SIDE * len(BRDFS), SIDE)
    for index, brdf in enumerate(BRDFS):
        stage.ball((2 * index - 1, 0, -60 * index), 1, merl.material(merl.file_of(brdf), **inputs), segments=160)
    stage.top_camera(4)


def normals(side):
    x, y = np.meshgrid(*[(np.arange(side) + 0.5) / side * 2 - 1] * 2)
    return np.dstack([x, -y, np.sqrt(np.maximum(1 - x * x - y * y, 1e-6))])


def reflected(brdf, normal, light):
    """Toward +Z, of an irradiance of 1 from `light`."""
    tangent = np.cross(normal, (0.1, 1, 0))
    tangent /= np.linalg.norm(tangent, axis=-1, keepdims=True)
    frame = np.stack([tangent, np.cross(normal, tangent), normal], axis=-2)
    local = (frame @ light[..., None])[..., 0]
    return brdf(local, frame[..., 2] + 0 * local) * np.maximum(local[..., 2:], 0)


def errors(image, truths, block):
    """Away from the outline."""
    inside = normals(SIDE // block)[..., 2] > 0.5
    return [
        rendering.relative_error(rendering.blocks(ours, block)[inside], truth[inside])
        for ours, truth in zip(np.hsplit(image, len(BRDFS)), truths, strict=True)
    ]


@pytest.mark.parametrize(
    ("quality", "alpha"),
    [("DRAFT", 1), *(pytest.param(*each, marks=pytest.mark.sweep) for each in (("DRAFT", 0.5), ("FINAL", 1)))],
)
def test_a_lamp_gives_the_formula(scene, quality, alpha):
    balls(Alpha=alpha)
    scene.render.filter_size = 0.01
    stage.light("SUN", 1, SUN, angle=0, use_shadow=False)
    for material in (each.active_material for each in scene.objects if each.type == "MESH"):
        material.use_backface_culling = alpha < 1
    image = rendering.penumbra() if quality == "FINAL" else rendering.direct_only(quality, sampling__smooth_draft=False)
    assert rendering.warnings() == ()
    truths = [alpha * rendering.blocks(reflected(brdf, normals(SIDE), SUN), 2) for brdf in BRDFS]
    assert max(errors(image, truths, 2)) < 0.03


def sky(direction):
    return np.clip((direction[..., :1] - 0.2) / 0.4, 0.05, 1)


@pytest.mark.parametrize(("quality", "most"), [("DRAFT", 0.15), ("FINAL", 0.03)])
def test_the_world_gives_the_formulas_integral(scene, quality, most):
    balls()
    x = stage.node(scene.world, "SeparateXYZ", {0: stage.node(scene.world, "TexCoord").outputs["Generated"]}).outputs[0]
    stage.sky(stage.node(scene.world, "MapRange", {0: x, 1: 0.22, 2: 0.6, 3: 0.05}).outputs[0])
    image = rendering.penumbra() if quality == "FINAL" else rendering.direct_only(quality, ao__enabled=False)
    count = 6000
    z, turn = (np.arange(count) + 0.5) / count * 2 - 1, np.arange(count) * 2.39996323
    lights = np.column_stack([np.sqrt(1 - z * z) * np.cos(turn), np.sqrt(1 - z * z) * np.sin(turn), z])
    at = normals(SIDE // 3)[:, :, None]
    truths = [(reflected(brdf, at, lights) * sky(lights)).mean(axis=2) * 4 * np.pi for brdf in BRDFS]
    assert max(errors(image, truths, 3)) < most


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (None, "No such file"),
        (lambda data: b"", "not a MERL file"),
        (lambda data: b"\x89PNG" + data[4:], "not a MERL file"),
        (lambda data: data[:1000], "cut short, at 1,000 of 34,992,012 bytes"),
        (lambda data: data + b"\0", "goes on past"),
        (lambda data: data[:-16] + np.array([np.nan, np.inf]).tobytes(), "2 of its values are not finite"),
        (lambda data: data[:12] + bytes(len(data) - 12), "none of its values is above zero"),
    ],
)
def test_a_damaged_file_is_named(scene, tmp_path, damage, cause):
    path = tmp_path / "brass.binary"
    if damage:
        path.write_bytes(damage(merl.file_of(merl.satin).read_bytes()))
    stage.row_of([merl.material(path)])
    image = rendering.direct_only("DRAFT")
    path.unlink(missing_ok=True)
    (warning,) = rendering.warnings()
    assert warning.startswith('Material "Material"') and str(path) in warning and cause in warning
    assert image[4, 4, :3] == pytest.approx((1, 0, 1))


def test_without_a_file_the_nodes_are_drawn(scene):
    stage.row_of([merl.material("", Metallic=1), stage.principled(Metallic=1)])
    stage.sky((1, 1, 1))
    image = rendering.direct_only("DRAFT")
    assert "no BRDF File" in rendering.warnings()[0]
    assert image[4, 4] == pytest.approx(image[4, 12], abs=1e-3)
