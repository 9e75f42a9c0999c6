"""Many solves at once: the cases of a study, a layout's alternatives, and one plant split over a cluster."""
