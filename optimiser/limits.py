"""The largest input that Plotplan takes."""

MAX_ITEMS = 2_000
MAX_CONNECTIONS = 20_000
MAX_RULES = 5_000  # of each kind: gaps, stacks, free areas
MAX_KEEP_OUTS = 500
MAX_FLOORS = 50
MAX_SPAN = 200  # floors that one item may pass through
MAX_SIDES = 200
MIN_METRES = 0.001
MAX_METRES = 10_000
MAX_PRICE = 1e12
MAX_TEXT = 200  # characters in a tag or a name
