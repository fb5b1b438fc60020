"""The frame graph, and what every pass is given."""
