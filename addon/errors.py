"""The one exception that is meant for the user's eyes."""


class PenumbraError(Exception):
    """A failure whose message names its cause; shown in Blender's interface or on the command line as it is."""
