"""What glass and coloured transparent surfaces leave of a lamp's light, in an atlas half as fine as the shadow maps'.

A texel holds the colour that passes all of them down to the first opaque surface, and the depth of the nearest.
McGuire and Enderton 2011, "Colored Stochastic Shadow Maps", without the noise.
"""

from ... import device
from ...device import Block, Texture
from ...device.draw import Region
from ...scene.camera import Camera
from ..core.bindings import Bindings
from ..core.cache import Context
from ..core.view import RayType, View
from ..geometry.draw_lists import DrawList
from ..geometry.gpu_scene import GpuScene
from ..geometry.meshes import MeshPass, draw_scene

SCALE = 2  # as in shadows/maps.glsl


def tint_atlas(size: tuple[int, int]) -> Texture:
    return Texture((size[0] // SCALE, size[1] // SCALE), "RG32UI")


def draw_tints(
    context: Context, scene: GpuScene, tints: Texture, depths: Texture, region: Region, camera: Camera, chosen: DrawList
) -> None:
    """`region` is a tile of `depths`, which has been drawn."""
    x, y, side, _ = region
    size = (side // SCALE,) * 2
    outputs = {"out_density": Texture(size), "out_bending": Texture(size)}
    nearest, view = Texture(size, "DEPTH_COMPONENT32F"), View(camera, size, RayType.SHADOW)
    bindings = Bindings({"shadow_atlas": depths, "params": Block.shared({"corner": (x, y)})})
    mesh_pass = MeshPass("shadows/tint.frag.glsl", outputs, lambda it: bindings if it.tints_shadow else None)
    nearest.clear(1.0)
    with device.target(outputs, nearest):
        draw_scene(context, scene, view, chosen, mesh_pass)
    for each in outputs.values():
        each.clear()
    with device.target(outputs, blend="ADDITIVE_PREMULT"):
        draw_scene(context, scene, view, chosen, mesh_pass)
    corner = (x // SCALE, y // SCALE)
    inputs: device.Inputs = {
        "densities": outputs["out_density"],
        "bendings": outputs["out_bending"],
        "nearest": nearest,
        "params": Block.shared({"corner": corner}),
    }
    device.fullscreen("shadows/resolve_tint.frag.glsl", inputs, {"out_tint": tints}, region=(*corner, *size))


def clear_tints(tints: Texture, region: Region) -> None:
    x, y, width, height = (each // SCALE for each in region)
    device.fullscreen("shadows/clear_tint.frag.glsl", {}, {"out_tint": tints}, region=(x, y, width, height))
