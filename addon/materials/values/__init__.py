"""Translators of the nodes that give numbers, vectors and colours. Importing a module registers its nodes."""
