"""Layout in, then a scene, solids, drawings and files."""
