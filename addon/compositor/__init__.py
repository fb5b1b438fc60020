"""The Penumbra Passes node with its companion scene, and the compositor's menus and operators."""
