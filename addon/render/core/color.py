"""What passes on the CPU share with lib/math.glsl about colour."""

import numpy as np

LUMINANCE = np.array([0.2126, 0.7152, 0.0722])  # ITU-R BT.709
