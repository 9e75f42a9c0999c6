"""Which installed fonts can show a text in PNG and PDF."""

from matplotlib import font_manager

from plotplan.exporters.drawings.lettering import one_line

HOUSE_FONT = "DejaVu Sans"  # Matplotlib brings it.
_BROAD_FONTS = ("Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC", "Noto Sans CJK JP", "Arial Unicode MS")


def font_families(text: str) -> tuple[list[str], str]:
    """The house font, then fonts for what it lacks, such as Chinese; and the characters that none has."""
    lacking = set(one_line(text))
    families: list[str] = []
    for font in sorted(font_manager.fontManager.ttflist, key=_preference):
        # The "Last Resort" fonts claim every character and draw a box for each.
        usable = font.style == "normal" and font.name not in families and "last" not in font.name.lower()
        if lacking and usable and (found := _shown_by(font.fname, lacking)):
            families.append(font.name)
            lacking -= found
    return families or [HOUSE_FONT], "".join(sorted(lacking))


def _preference(font: font_manager.FontEntry) -> tuple[bool, bool, bool, bool, str]:
    regular = font.weight in (400, "normal")
    return not regular, font.name != HOUSE_FONT, font.name not in _BROAD_FONTS, "Sans" not in font.name, font.name


def _shown_by(file: str, characters: set[str]) -> set[str]:
    try:
        font = font_manager.get_font(file)
    except (OSError, RuntimeError, ValueError):
        return set()
    return {character for character in characters if font.get_char_index(ord(character))}
