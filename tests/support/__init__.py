"""Plants, layouts and tools that several tests share."""
