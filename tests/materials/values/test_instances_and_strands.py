"""The inputs that read hair, points, particles and instancers, against Cycles."""

import bpy
import numpy as np

from support import stage
from support.swatches import assert_like_cycles, case


def test_curves_info(scene):
    def strands(surface, at):
        curves = bpy.data.hair_curves.new("Hair")
        curves.add_curves([9, 9])
        curves.set_types(type="POLY")
        points = [(x, y, 0) for x in (-0.25, 0.25) for y in np.linspace(0, 1, 9) ** 1.2 - 0.5]
        curves.attributes["position"].data.foreach_set("vector", np.ravel(points))
        curves.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", [0.245] * 18)
        curves.attributes.new("age", "FLOAT", "CURVE").data.foreach_set("value", [0.2, 0.9])
        curves.attributes.new("root", "FLOAT2", "CURVE").data.foreach_set("vector", [0.1, 0.3, 0.8, 0.6])
        curves.materials.append(surface)
        return stage.add(curves, at)

    cases = [case("HairInfo", output=output) for output in range(6)]
    cases += [case("Attribute", attribute_name="age"), case("TexCoord"), case("TexCoord", output="UV")]
    assert_like_cycles(cases, subject=strands)


def test_curves_info_of_particle_hair(scene):
    def combed(surface, at):
        emitter = stage.plane(0.1, surface, (at[0], at[1] - 0.45, 0), show_instancer_for_render=False)
        emitter.rotation_euler.x = -np.pi / 2
        settings = emitter.modifiers.new("Hair", "PARTICLE_SYSTEM").particle_system.settings
        stage.assign(settings, type="HAIR", count=1, hair_length=0.9, radius_scale=0.5, tip_radius=1)
        settings.use_close_tip = False
        return emitter

    assert_like_cycles([case("HairInfo", output=output) for output in range(4)], subject=combed, pixels=24)


def test_point_info(scene):
    def points(surface, at):
        cloud = bpy.data.pointclouds.new("Points")
        cloud.resize(2)
        cloud.attributes["position"].data.foreach_set("vector", [-0.22, -0.22, 0, 0.25, 0.25, 0.1])
        cloud.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", [0.25, 0.2])
        cloud.materials.append(surface)
        return stage.add(cloud, at)

    assert_like_cycles([case("PointInfo", output=output) for output in range(3)], subject=points, pixels=48)


def test_instancers(scene):
    def on_faces(surface, at):
        parent = stage.plane(1, None, at, cuts=2, instance_type="FACES", show_instancer_for_render=False)
        parent["mood"] = (0.2, 0.9, 0.4)
        child = stage.plane(0.5, surface, parent=parent)
        child["mood"], child["own"] = 0.1, 0.6
        return child

    cases = [case("Attribute", attribute_type="INSTANCER", attribute_name=name) for name in ("mood", "own")]
    cases += [case("Attribute", attribute_type="OBJECT", attribute_name="mood"), case("UVMap", from_instancer=True)]
    cases += [case("TexCoord", output=output, from_instancer=True) for output in ("Generated", "UV")]
    assert_like_cycles([*cases, case("ObjectInfo", output="Random")], subject=on_faces)


def test_attributes_of_geometry_nodes_instances(scene):
    def scattered(surface, at):
        tree = bpy.data.node_groups.new("Scatter", "GeometryNodeTree")
        for side in ("INPUT", "OUTPUT"):
            tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")

        def add(kind, inputs, **settings):
            return stage.connect(stage.assign(tree.nodes.new(kind), **settings), inputs)

        square = add("NodeGroupInput", {}).outputs[0]
        copies = add("GeometryNodeInstanceOnPoints", {"Points": square, "Instance": square}).outputs[0]
        places = add("GeometryNodeInputPosition", {}).outputs[0]
        inputs = {"Geometry": copies, "Value": places}
        store = add("GeometryNodeStoreNamedAttribute", inputs, data_type="FLOAT_VECTOR", domain="INSTANCE")
        store.inputs["Name"].default_value = "place"
        add("NodeGroupOutput", {0: store.outputs[0]})
        obj = stage.plane(0.5, surface, at)
        obj.modifiers.new("Scatter", "NODES").node_group = tree
        return obj

    assert_like_cycles([case("Attribute", attribute_type="INSTANCER", attribute_name="place")], subject=scattered)


def test_particle_info(scene):
    def emitted(surface, at):
        emitter = stage.plane(0.6, None, at, show_instancer_for_render=False)
        particle = stage.plane(0.5, surface, (50, 0, 0))
        settings = emitter.modifiers.new("Particles", "PARTICLE_SYSTEM").particle_system.settings
        stage.assign(settings, count=3, frame_start=-2, frame_end=0, lifetime=5, physics_type="NO", size_random=0.3)
        stage.assign(settings, render_type="OBJECT", instance_object=particle, particle_size=0.6)
        stage.assign(settings, use_rotation_instance=True, use_rotations=True, rotation_mode="GLOB_X")
        emitter.rotation_euler.x = 0.2
        return particle

    assert_like_cycles([case("ParticleInfo", output=output) for output in range(8)], subject=emitted)
