"""The renderer. It takes plain scene data and settings, and never imports bpy."""
