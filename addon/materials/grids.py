"""Lookups in the grids of a volume object. Such an object gets a material of its own, with its grids as textures."""

from .node import Node


def grid_value(node: Node, name: str) -> str | None:
    """A vec4 like a geometry attribute's; None if the object has no grid of that name."""
    builder, find = node.builder, node.builder.environment.find_grid
    if not (find and name and (grid := find(name))):
        return None
    rows = builder.once(("grid", name), lambda: [builder.constant(tuple(row)) for row in grid.texture_from_object[:3]])
    place = f"vec4({node.point}.local_position, 1.0) * mat3x4({', '.join(rows)})"
    texel = node.let("vec4", f"textureLod({builder.sampler(('grid', name), lambda: grid.texture)}, {place}, 0.0)")
    if grid.texture.channels == 1:
        return f"vec4({texel}.rrr, 1.0)"
    return f"vec4({texel}.rgb / ({texel}.a > 1e-6 ? {texel}.a : 1.0), {texel}.a)"  # smoke's colour is premultiplied
