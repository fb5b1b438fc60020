"""The only wrapper over Blender's gpu module."""

from .blocks import Block, Rows, Uniform
from .commands import CommandBuffer, command_list
from .compile_budget import CompileBudget, CompileDeferred, is_compile_limited
from .context import capabilities, description, ensure_context, finish, has_context, limits, wait_for
from .draw import Inputs, Outputs, clear_depth, compute, cover, fullscreen, present, target
from .geometry import Batch, IndexBuffer, VertexBuffer, numbered_points, screen_triangle
from .program import Defines, Program, ShaderError, Source, program
from .splitting import BVH_RAY_COST, LIGHT_COST, VOXEL_RAY_COST, bands, parts
from .statistics import counters, texture_memory
from .texture import Image, Layer, Loan, Texture, TexturePool

__all__ = [
    "BVH_RAY_COST",
    "LIGHT_COST",
    "VOXEL_RAY_COST",
    "Batch",
    "Block",
    "CommandBuffer",
    "CompileBudget",
    "CompileDeferred",
    "Defines",
    "Image",
    "IndexBuffer",
    "Inputs",
    "Layer",
    "Loan",
    "Outputs",
    "Program",
    "Rows",
    "ShaderError",
    "Source",
    "Texture",
    "TexturePool",
    "Uniform",
    "VertexBuffer",
    "bands",
    "capabilities",
    "clear_depth",
    "command_list",
    "compute",
    "counters",
    "cover",
    "description",
    "ensure_context",
    "finish",
    "fullscreen",
    "has_context",
    "is_compile_limited",
    "limits",
    "numbered_points",
    "parts",
    "present",
    "program",
    "screen_triangle",
    "target",
    "texture_memory",
    "wait_for",
]
