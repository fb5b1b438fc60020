"""The subcommands of `penumbra`. Each module has `add_parser`; they import bpy only when they run."""
