"""Penumbra: a game engine's real-time pipeline for Blender."""

# The imports wait until they are needed: the `penumbra` command prepares the environment before bpy starts.


def register() -> None:
    import bpy

    bpy.utils.expose_bundled_modules()  # OpenImageIO and OpenColorIO, where Blender is a Python module
    from .addon import registration

    registration.register()


def unregister() -> None:
    from .addon import registration

    registration.unregister()
