"""Which installed fonts can show a text in PNG and PDF."""

from matplotlib import font_manager

from plotplan.exporters.drawings.lettering import one_line

HOUSE_FONT = "DejaVu Sans"  # Matplotlib brings it.
_BROAD_FONTS = ("Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC", "Noto Sans CJK JP", "Arial Unicode MS")


def font_families(text: str) -> tuple[list[str], str]:
    """The house font, then fonts for what it lacks, such as Chinese; and the characters that none has."""
    lacking = set(one_line(text))
    # The "Last Resort" fonts claim every character and draw a box for each.
    installed = {entry.name for entry in font_manager.fontManager.ttflist if "last" not in entry.name.lower()}
    families = []
    for name in [HOUSE_FONT, *sorted(installed, key=lambda name: (name not in _BROAD_FONTS, "Sans" not in name, name))]:
        if not lacking:
            break
        if found := _shown_by(name, lacking):
            families.append(name)
            lacking -= found
    return families or [HOUSE_FONT], "".join(sorted(lacking))


def _shown_by(family: str, characters: set[str]) -> set[str]:
    try:
        font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[family])))
    except (OSError, RuntimeError, ValueError):
        return set()
    return {character for character in characters if font.get_char_index(ord(character))}
