"""An item's outline as seen from the side."""

from plotplan.exporters.drawings.marks import Point
from plotplan.exporters.drawings.subject import Subject


def silhouette(subject: Subject, tag: str, along: int) -> list[Point]:
    left, right = [], []
    for floor, footprint in subject.arrangement.footprints[tag].items():
        for z in (subject.level(floor), min(subject.level(floor + 1), subject.top(tag))):
            left.append((footprint.bounds[along], z))
            right.append((footprint.bounds[along + 2], z))
    return [*right, *reversed(left), right[0]]
