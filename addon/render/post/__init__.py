"""Camera and film: what happens to light between the scene and the display. chain.py has the order."""
