"""A model of Metal's compiler, for machines that have none.

Blender gives a Python shader's GLSL to Apple's compiler as C++, nearly unchanged. This has clang check it against the
declarations in library.hh. It knows nothing of code generation, and of address spaces only that arrays need one.
"""
