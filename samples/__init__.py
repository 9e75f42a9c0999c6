"""Sample plants and short scripts."""
