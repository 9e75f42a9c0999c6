"""Equipment lists, line lists and whole workbooks, as engineers keep them."""
