"""What the nearest glass in each pixel refracts and reflects, traced."""

from ...device import Inputs, Texture
from ...scene.materials import Feature, Material
from ..bvh.tables import is_tracing
from ..core.bindings import Bindings
from ..core.frame import Frame
from ..geometry.meshes import MeshPass
from ..passes.gbuffer import BACKGROUND_DEPTH, add_camera_pass, camera_bindings, gbuffer, scene_features
from ..rays.paths import RayBuffer, trace_paths


def traced_glass(frame: Frame) -> Bindings:
    """For transparency/forward.frag.glsl; nothing if glass is left to the screen."""
    if not (is_tracing(frame) and Feature.REFRACTION in scene_features(frame)):
        return Bindings()
    targets = {part: frame.texture("RGBA32F") for part in ("glass", "inside", "refracted", "outside", "reflected")}
    bindings_of, reads = camera_bindings(frame, Bindings({"gbuffer_depth": gbuffer(frame).depth}))

    def if_glass(material: Material) -> Bindings | None:
        return bindings_of(material) if Feature.REFRACTION in material.features else None

    def clear() -> None:
        targets["glass"].clear(BACKGROUND_DEPTH, 0, 0, 0)
        targets["refracted"].clear()
        targets["reflected"].clear()

    mesh_pass = MeshPass("rays/glass.frag.glsl", {f"out_{part}": each for part, each in targets.items()}, if_glass)
    add_camera_pass(frame, "glass rays", mesh_pass, reads, clear)
    depth = frame.settings.rays.depth
    lights = {
        "refracted": trace_paths(frame, "traced refraction", RayBuffer(targets["inside"], targets["refracted"]), depth),
        "reflected": trace_paths(
            frame, "traced reflections", RayBuffer(targets["outside"], targets["reflected"]), min(depth, 2)
        ),
    }
    inputs = {f"glass_{part}": _denoised(frame, targets["glass"], light) for part, light in lights.items()}
    return Bindings(inputs | {"nearest_glass": targets["glass"]}, {"TRACED_GLASS": 1})


def _denoised(frame: Frame, glass: Texture, light: Texture) -> Texture:
    for direction in ((1, 0), (0, 1)):
        noisy, light = light, frame.texture()
        reads: Inputs = {"view": frame.view.block, "nearest_glass": glass, "noisy": noisy}
        frame.graph.draw(
            "glass denoise", "rays/denoise.frag.glsl", reads, {"light": light}, {"direction": direction, "radius": 4}
        )
    return light
