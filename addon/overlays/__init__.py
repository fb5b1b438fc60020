"""What the draw handlers of overlay.py do."""
