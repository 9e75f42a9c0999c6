"""Plant in, Layout out: the data, its cost, its check and the engines."""
