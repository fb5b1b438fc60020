"""Scenes with every mode of every shader node that Penumbra translates, in every kind of tree."""

import itertools

import bpy

from penumbra.addon.materials.registry import TRANSLATORS
from support import stage, tour

NODES_PER_TREE = 24
IES = "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 3 1 1 2 0 0 0\n1 1 10\n0 90 180\n0\n100 50 0\n"
_COMMON = {each.identifier for each in bpy.types.ShaderNode.bl_rna.properties}


def _choices(kind):
    """For each switch and menu of a node, its values."""
    own = [each for each in getattr(bpy.types, kind).bl_rna.properties if each.identifier not in _COMMON]
    return {
        each.identifier: [False, True] if each.type == "BOOLEAN" else each.enum_items.keys()
        for each in own
        if each.type in ("BOOLEAN", "ENUM") and not each.is_readonly
    }


def _pointed_at(node, is_linked):
    """Gives a node the image, text or object that it needs in order to do anything."""
    if hasattr(node, "image"):
        node.image = bpy.data.images.get("Picture") or bpy.data.images.new("Picture", 4, 4)
    if hasattr(node, "ies"):
        stage.assign(node, mode="INTERNAL", ies=bpy.data.texts.new("Profile")).ies.write(IES)
    if hasattr(node, "color_ramp") and not is_linked:
        node.color_ramp.interpolation = "CONSTANT"
    if hasattr(node, "attribute_name"):
        node.attribute_name = "Weights"


def _add(owner, kind, mode, is_linked):
    """The outputs of a new node; none if this kind of tree or another of its settings rules the mode out."""
    nodes = owner.node_tree.nodes
    try:
        node = nodes.new(kind)
    except RuntimeError:
        return []
    try:
        stage.assign(node, **mode)
    except TypeError:
        return []
    _pointed_at(node, is_linked)
    inputs = [each for each in node.inputs if each.enabled and each.type != "MENU"]
    # Blender works out by itself what depends on constants alone, so one input always varies.
    for socket in inputs if is_linked else inputs[:1]:
        name = "Shader" if socket.type == "SHADER" else "Value"
        if name not in nodes:
            nodes.new("ShaderNodeEmission" if name == "Shader" else "ShaderNodeNewGeometry").name = name
        owner.node_tree.links.new(nodes[name].outputs[0], socket)
    return [each for each in node.outputs if each.enabled]


def _total(owner, sockets, kind):
    while len(sockets) > 1:
        pairs = itertools.batched(sockets, 2, strict=False)
        sockets = [stage.node(owner, kind, dict(enumerate(pair))).outputs[0] for pair in pairs]
    return sockets[0] if sockets else None


def _fill(owner, cases):
    """Values drive emission, and displacement if there is any; shaders are both the surface and the volume."""
    sockets = [socket for case in cases for socket in _add(owner, *case)]
    value = _total(owner, [each for each in sockets if each.type != "SHADER"], "VectorMath")
    shaders = [each for each in sockets if each.type == "SHADER"]
    shader = _total(owner, [*shaders, stage.node(owner, "Emission", {0: value or (1, 1, 1)}).outputs[0]], "AddShader")
    output = owner.node_tree.get_output_node("ALL")
    links = {"Surface": shader, "Volume": shader, "Displacement": value}
    stage.connect(output, {name: socket for name, socket in links.items() if socket and name in output.inputs})


def kinds():
    return sorted(kind for kind in TRANSLATORS if hasattr(bpy.types, kind))


def scenes(kind):
    """Builds one scene after another, and yields the number of nodes under test in each."""
    choices = _choices(kind)
    modes = [dict(zip(choices, values, strict=True)) for values in itertools.product(*choices.values())]
    for cases in itertools.batched(itertools.product([kind], modes, (True, False)), NODES_PER_TREE, strict=False):
        scene = stage.clear((8, 8))
        scene.render.engine = "PENUMBRA"
        tour.change({"quality": "DRAFT", "gi.method": "NONE", "reflections.enabled": False, "shadows.enabled": False})
        stage.camera((0, -4, 1))
        material = stage.box((0, 0, 0), surface=stage.principled()).active_material
        material.displacement_method = "BOTH"
        for owner in (material, scene.world, stage.light("SPOT", 10, (0, 0, 3)).data):
            _fill(owner, cases)
        yield len(cases)
