"""Every mode of the converter, colour and vector nodes, against Cycles."""

import random

from support import stage
from support.swatches import assert_like_cycles, case, modes


def test_math(scene):
    cases = [case("Math", {0: "a", 1: "b", 2: "c"}, **mode) for mode in modes("Math", "operation")]
    cases += [case("Math", {0: "a", 1: "b"}, use_clamp=True)]
    for operation in ("DIVIDE", "MODULO", "FLOORED_MODULO", "SNAP", "PINGPONG", "WRAP", "POWER", "SMOOTH_MIN"):
        cases += [case("Math", {0: "a", 1: 0, 2: 0}, operation=operation)]
    cases += [case("Math", {0: "a", 1: exponent}, operation="POWER") for exponent in (2, 3, -1)]
    cases += [case("Math", {0: "a", 1: 1}, operation="LOGARITHM")]
    cases += [case("Clamp", {0: "a", 1: "b", 2: "c"}, **mode) for mode in modes("Clamp", "clamp_type")]
    assert_like_cycles(cases, per_material=20)


def test_vector_math(scene):
    inputs = {0: "p", 1: "q", 2: "r", 3: "wide"}
    cases = [case("VectorMath", inputs, **mode) for mode in modes("VectorMath", "operation")]
    for operation in ("DIVIDE", "PROJECT", "REFLECT", "MODULO", "SNAP"):
        cases += [case("VectorMath", {0: "p", 1: (0, 0, 0)}, operation=operation)]
    assert_like_cycles(cases, per_material=18)


def test_map_range(scene):
    numbers = {"Value": "a", "From Min": "c", "From Max": "t", "To Min": "b", "To Max": 0.7, "Steps": 3}
    vectors = {
        "Vector": "p",
        "From_Min_FLOAT3": (0.9, -0.2, 0.5),
        "From_Max_FLOAT3": (-0.3, 1.1, 0.5),
        "To_Min_FLOAT3": "r",
        "To_Max_FLOAT3": (1, 0, 0.5),
        "Steps_FLOAT3": (3, 2, 0),
    }
    cases = [
        case("MapRange", numbers | vectors, **mode)
        for mode in modes("MapRange", "data_type", "interpolation_type", "clamp")
    ]
    assert_like_cycles([*cases, case("MapRange", numbers | {"From Min": 1, "From Max": 1})], per_material=17)


def test_mixing(scene):
    cases = []
    for mode in modes("Mix", "blend_type"):
        inputs = {0: "wide", "A_Color": "paint", "B_Color": "ink"}
        cases += [case("Mix", inputs, data_type="RGBA", clamp_factor=False, **mode)]
        cases += [case("MixRGB", {0: "wide", 1: "ink", 2: "paint"}, **mode)]
    for blend in ("HUE", "SATURATION", "COLOR", "DIVIDE", "DODGE"):
        cases += [case("MixRGB", {0: 0.7, 1: "paint", 2: (0, 0, 0)}, blend_type=blend)]
        cases += [case("MixRGB", {0: 0.7, 1: "t", 2: "paint"}, blend_type=blend)]
    cases += [case("Mix", {0: "a", "A_Color": "p", "B_Color": "q"}, data_type="RGBA", clamp_result=True)]
    cases += [case("MixRGB", {0: "a", 1: "p", 2: "q"}, use_clamp=True)]
    for mode in modes("Mix", "factor_mode", "clamp_factor"):
        cases += [case("Mix", {0: "a", 1: "r", "A_Vector": "p", "B_Vector": "q"}, data_type="VECTOR", **mode)]
    cases += [case("Mix", {0: "a", "A_Float": "b", "B_Float": "c"}, **mode) for mode in modes("Mix", "clamp_factor")]
    assert_like_cycles(cases, per_material=19)


def test_colours(scene):
    cases = [
        case("BrightContrast", {0: "paint", 1: "c", 2: "a"}),
        case("Gamma", {0: "ink", 1: "wide"}),
        case("Gamma", {0: "p", 1: 0}),
        case("HueSaturation", {"Hue": "a", "Saturation": "wide", "Value": "b", "Fac": "t", "Color": "paint"}),
        case("Invert", {0: "wide", 1: "paint"}),
        case("RGBToBW", {0: "paint"}),
        ("Blackbody", lambda kit: kit.out("Blackbody", {0: kit.slope(13000, 800, 300)})),
        ("Blackbody of a flame", lambda kit: kit.out("Blackbody", {0: kit.slope(2000, 120, 600)})),
        ("Wavelength", lambda kit: kit.out("Wavelength", {0: kit.slope(420, 26, 360)})),
    ]
    for mode in modes("SeparateColor", "mode"):
        cases += [case("SeparateColor", {0: "ink"}, output, **mode) for output in range(3)]
        cases += [case("CombineColor", {0: "wide", 1: "t", 2: "s"}, **mode)]
    assert_like_cycles(cases, per_material=21)


def test_vectors(scene):
    def normal(output):
        def build(kit):
            node = kit.node("Normal", {0: "p"})
            node.outputs[0].default_value = (0.3, -0.5, 0.6)
            return node.outputs[output]

        return f"Normal {output}", build

    cases = [normal(0), normal(1), *(case("SeparateXYZ", {0: "p"}, axis) for axis in "XYZ")]
    for mode in modes("Mapping", "vector_type"):
        cases += [case("Mapping", {0: "p", 1: (0.1, 0.2, 0.3), 2: "q", 3: (0.7, -1.3, 0)}, **mode)]
    for mode in modes("VectorRotate", "rotation_type", "invert"):
        cases += [case("VectorRotate", {0: "p", 1: "paint", 2: "r", 3: "a", 4: "q"}, **mode)]
    cases += [case("VectorRotate", {0: "p", 2: (0, 0, 0), 3: 1})]
    assert_like_cycles(cases, per_material=20)


def test_radial_tiling(scene):
    shapes = [(5, 0), (4, 0.5), (3, 1), (2, 0), (3.4, 0), (4.3, 0.6), (2.7, 1)]
    outputs = [(0, False), (0, True), (1, False), (2, False), (3, False)]
    cases = [
        case("RadialTiling", {0: "p", 1: sides, 2: roundness}, output, normalize=normalize)
        for sides, roundness in shapes
        for output, normalize in outputs
    ]
    assert_like_cycles(cases, per_material=len(outputs))


def _ramp(output, **settings):
    def build(kit):
        node = kit.node("ValToRGB", {0: "wide"})
        ramp = stage.assign(node.color_ramp, **settings)
        ramp.elements[0].color = (0.9, 0.1, 0.2, 1)
        ramp.elements.new(0.3).color = (0.1, 0.8, 0.1, 0.2)
        ramp.elements.new(0.55).color = (0.1, 0.2, 1.5, 0.7)
        return node.outputs[output]

    return f"ramp {output} {settings}", build


def _curves(kind, value, extend):
    def build(kit):
        node, choices = kit.node(kind, {0: "t", 1: value}), random.Random(kind)
        node.mapping.extend, node.mapping.use_clip = extend, False
        for curve in node.mapping.curves:
            curve.points[0].location.x += choices.uniform(-0.2, 0.2)
            curve.points.new(choices.uniform(0.3, 0.7), choices.uniform(0.2, 0.8))
        node.mapping.update()
        return node.outputs[0]

    return f"{kind} {extend}", build


def test_ramps_and_curves(scene):
    cases = [_ramp(0, interpolation=each) for each in ("EASE", "CARDINAL", "LINEAR", "B_SPLINE", "CONSTANT")]
    cases += [_ramp(1), _ramp(0, color_mode="HSV", hue_interpolation="FAR"), _ramp(0, color_mode="HSL")]
    for extend in ("HORIZONTAL", "EXTRAPOLATED"):
        cases += [
            _curves("RGBCurve", "p", extend),
            _curves("VectorCurve", "p", extend),
            _curves("FloatCurve", "a", extend),
        ]
    assert_like_cycles(cases, per_material=14)
