"""Takes the noise of path tracing out of the mean of an image's samples."""
