"""Series for the pages on passes, mattes and panoramas. Most show what a few compositor nodes make of a render."""

import math
from collections.abc import Callable
from typing import Any

import bpy

from ..showcase import ball, material
from . import sets
from .series import Names


class _Compositor:
    def __init__(self, scene: Any) -> None:
        groups: Any = bpy.data.node_groups
        self._tree = groups.new("Compositor", "CompositorNodeTree")
        scene.compositing_node_group, scene.render.compositor_device = self._tree, "CPU"
        self._tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
        self._output = self._tree.nodes.new("NodeGroupOutput")
        self.passes = self._tree.nodes.new("CompositorNodeRLayers").outputs

    def node(self, kind: str, inputs: dict[Any, Any], **values: Any) -> Any:
        node = self._tree.nodes.new(kind)
        for name, value in values.items():
            setattr(node, name, value)
        for key, value in inputs.items():
            if isinstance(value, bpy.types.NodeSocket):
                self._tree.links.new(value, node.inputs[key])
            else:
                node.inputs[key].default_value = value
        return node

    def mix(self, blend_type: str, one: Any, other: Any, factor: Any = 1.0) -> Any:
        inputs = {0: factor, 6: one, 7: other}
        return self.node("ShaderNodeMix", inputs, data_type="RGBA", blend_type=blend_type).outputs[2]

    def show(self, socket: Any) -> None:
        self._tree.links.new(socket, self._output.inputs[0])


def _still_life() -> Any:
    scene = sets.posts(sky=0.15)
    scene.camera.data.lens = 70
    glass, gauze = material("Glass", (0.85, 1, 0.95), 0), material("Gauze", (0.1, 0.3, 0.9), 0.5)
    sets.node(glass, "Principled BSDF", Transmission_Weight=1)
    sets.node(gauze, "Principled BSDF", Alpha=0.5)
    ball("Marble", (-0.9, -0.7, 0.4), 0.4, glass)
    bpy.ops.mesh.primitive_plane_add(size=0.9, location=(0.6, -0.8, 0.45), rotation=(1.5, 0, 0))
    scene.view_layers[0].objects.active.data.materials.append(gauze)
    sets.lamp("AREA", (-2.5, -1.5, 3), energy=110, size=1, color=(1, 0.85, 0.65)).lightgroup = "Key"
    sets.lamp("POINT", (1, 2.5, 1.5), energy=90, shadow_soft_size=0.2, color=(0.3, 0.6, 1)).lightgroup = "Rim"
    scene.world.lightgroup = "Sky"
    return scene


def _thumbnail() -> Any:
    """For rows of three."""
    scene = _still_life()
    scene.render.resolution_percentage, scene.penumbra.sampling.render = 70, 6
    return scene


def light_passes() -> Names:
    for lobe in ("Diffuse", "Glossy", "Transmission"):
        scene = _thumbnail()
        for part in ("direct", "indirect", "color"):
            setattr(scene.view_layers[0], f"use_pass_{lobe.lower()}_{part}", True)
        nodes = _Compositor(scene)
        light = nodes.mix("ADD", nodes.passes[f"{lobe} Direct"], nodes.passes[f"{lobe} Indirect"])
        nodes.show(nodes.mix("MULTIPLY", light, nodes.passes[f"{lobe} Color"]))
        yield lobe.lower()


def light_groups() -> Names:
    scene = _thumbnail()
    for name in ("Key", "Rim", "Sky"):
        scene.view_layers[0].lightgroups.add(name=name)
        nodes = _Compositor(scene)
        nodes.show(nodes.passes[f"Combined_{name}"])
        yield name.lower()
        bpy.ops.scene.view_layer_remove_lightgroup()


def denoising_data() -> Names:
    scene = _thumbnail()
    scene.view_layers[0].cycles.denoising_store_passes, scene.penumbra.gi.denoise = True, False
    scene.penumbra.sampling.render = 2
    nodes = _Compositor(scene)
    guides = {"Albedo": nodes.passes["Denoising Albedo"], "Normal": nodes.passes["Denoising Normal"]}
    denoised = nodes.node("CompositorNodeDenoise", {"Image": nodes.passes["Noisy Image"], **guides}).outputs[0]
    for name, socket in (("noisy", nodes.passes["Noisy Image"]), ("albedo", guides["Albedo"]), ("denoised", denoised)):
        nodes.show(socket)
        yield name


def cryptomatte() -> Names:
    scene = _still_life()
    lens, rolling = scene.camera.data.dof, scene.objects["Ball"]
    lens.use_dof, lens.focus_distance, lens.aperture_fstop, scene.render.use_motion_blur = True, 6.6, 0.35, True
    for frame, rolling.location.x in ((0, -0.6), (2, 0.6)):
        rolling.keyframe_insert("location", frame=frame)
    scene.view_layers[0].use_pass_cryptomatte_object = True
    nodes = _Compositor(scene)
    matte = nodes.node("CompositorNodeCryptomatteV2", {}, scene=scene, matte_id="Ball, Post")
    matte.layer_name = f"{scene.view_layers[0].name}.CryptoObject"
    nodes.show(nodes.passes["Image"])
    yield "image"
    scene.view_settings.view_transform = "Standard"
    nodes.show(matte.outputs["Matte"])
    yield "matte"


def shadow_catcher() -> Names:
    scene = sets.posts(sky=0.3)
    scene.camera.data.lens = 70
    sets.lamp("SUN", (-2, -0.6, 2.2), energy=3, angle=0.08)
    yield "plain"
    for name in ("Floor", "Block"):
        scene.objects[name].is_shadow_catcher = True
    scene.render.film_transparent = True
    nodes = _Compositor(scene)
    place = nodes.node("CompositorNodeImageCoordinates", {0: nodes.passes["Image"]}).outputs["Uniform"]
    colors = {"Color1": (0.8, 0.8, 0.8, 1), "Color2": (0.55, 0.55, 0.55, 1)}
    checks = nodes.node("ShaderNodeTexChecker", {"Vector": place, "Scale": 12, **colors}).outputs[0]
    over = nodes.node("CompositorNodeAlphaOver", {"Background": checks, "Foreground": nodes.passes["Image"]})
    nodes.show(over.outputs[0])
    yield "alpha"
    scene.view_layers[0].cycles.use_pass_shadow_catcher = True
    nodes.show(nodes.passes["Shadow Catcher"])
    yield "pass"


def panorama() -> Names:
    scene = sets.room()
    scene.render.resolution_x, scene.camera.data.type, scene.camera.location.y = 400, "PANO", -0.5
    scene.penumbra.sampling.render = 4
    scene.camera.rotation_euler = (math.pi / 2, 0, 0)
    scene.camera.data.panorama_type = "EQUIRECTANGULAR"
    yield "equirectangular"
    scene.camera.data.panorama_type, scene.render.resolution_x = "FISHEYE_EQUIDISTANT", 200
    yield "fisheye"


_ALL = (light_passes, light_groups, denoising_data, cryptomatte, shadow_catcher, panorama)
SERIES: dict[str, Callable[[], Names]] = {it.__name__.replace("_", "-"): it for it in _ALL}
