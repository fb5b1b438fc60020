"""Volume shaders. They add themselves to `medium`, which only the Volume outputs keep."""

import math

from ...scene.materials import Feature
from ..grids import grid_value
from ..node import Node
from ..registry import translates
from ..values.spectra import blackbody_color

STEFAN_BOLTZMANN = 5.670373e-8
_PHASES = "Fournier-Forand is drawn as Henyey-Greenstein, and Mie is rough for drops under 5 µm"


def _phase(node: Node) -> str:
    match node.blender.phase:
        case "RAYLEIGH":
            return "draine_phase(0.0, 1.0)"
        case "DRAINE":
            return f"draine_phase({node.inputs('Anisotropy', 'Alpha')})"
        case "MIE":
            return f"mie_phase({node.input('Diameter')})"
        case "FOURNIER_FORAND":
            return f"backscatter_phase({node.input('Backscatter')})"
    return f"henyey_greenstein_phase({node.input('Anisotropy')})"


def _density(node: Node, weight: str) -> str:
    return node.let("float", f"{weight} * max({node.input('Density')}, 0.0)")


def _grid(node: Node, purpose: str) -> str | None:
    value = grid_value(node, node.socket(f"{purpose} Attribute").default_value)
    return value and f"{value}.rgb"


@translates("VolumeAbsorption")
def absorption(node: Node, weight: str) -> None:
    node.builder.emit(f"medium.absorption += {_density(node, weight)} * max(1.0 - {node.input('Color')}, 0.0);")


@translates("VolumeScatter", differences=_PHASES)
def scatter(node: Node, weight: str) -> None:
    node.builder.emit(f"add_scattering(medium, {_density(node, weight)} * {node.input('Color')}, {_phase(node)});")


@translates("VolumeCoefficients", differences=_PHASES)
def coefficients(node: Node, weight: str) -> None:
    node.builder.emit(f"add_scattering(medium, {weight} * {node.input('Scatter Coefficients')}, {_phase(node)});")
    node.builder.emit(f"medium.absorption += {weight} * max({node.input('Absorption Coefficients')}, 0.0);")
    node.builder.emit(f"medium.emission += {weight} * {node.input('Emission Coefficients')};")
    if node.is_linked("Emission Coefficients") or any(node.socket("Emission Coefficients").default_value):
        node.need(Feature.GLOWING_VOLUME)


@translates("VolumePrincipled")
def principled(node: Node, weight: str) -> None:
    emit, density, color = node.builder.emit, _density(node, weight), node.input("Color")
    if grid := _grid(node, "Density"):
        density = node.let("float", f"max({density} * mean_of({grid}), 0.0)")
    if grid := _grid(node, "Color"):
        color = node.let("vec3", f"{color} * {grid}")
    emit(f"add_scattering(medium, {density} * {color}, henyey_greenstein_phase({node.input('Anisotropy')}));")
    kept = f"sqrt(max({node.input('Absorption Color')}, 0.0))"
    emit(f"medium.absorption += {density} * max(1.0 - {color}, 0.0) * max(1.0 - {kept}, 0.0);")
    emit(f"medium.emission += {weight} * {node.input('Emission Color')} * max({node.input('Emission Strength')}, 0.0);")
    if not (node.is_always("Emission Strength", 0) and node.is_always("Blackbody Intensity", 0)):
        node.need(Feature.GLOWING_VOLUME)
    if not node.is_always("Blackbody Intensity", 0):
        scale = f"max(mean_of({grid}), 0.0)" if (grid := _grid(node, "Temperature")) else "1.0"
        kelvin = node.let("float", f"max({node.input('Temperature')}, 0.0) * {scale}")
        power = f"mix(1.0, square(square({kelvin})), {node.input('Blackbody Intensity')})"
        glow = f"{node.input('Blackbody Tint')} * {blackbody_color(node, kelvin)}"
        emit(f"medium.emission += {weight} * {STEFAN_BOLTZMANN * 1e-6 / math.pi} * {power} * {glow};")
