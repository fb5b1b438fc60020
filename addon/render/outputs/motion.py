"""The pass that says how each pixel moves."""

from ..passes.motion_vectors import motion_vectors
from .output import Output

VECTOR = Output(
    "Vector",
    "XYZW",
    "VECTOR",
    motion_vectors,
    "use_pass_vector",
    "Pixels to where a point was in the previous frame, and from where it is in the next",
    is_averaged=False,
)
