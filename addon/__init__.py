"""The extension: its ways in, and the layers below them."""
