"""The G-buffer, and the screen-space passes that light it."""
