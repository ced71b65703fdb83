"""The fonts of every figure, so that Japanese names can be drawn."""

from functools import cache
from importlib.util import find_spec

from matplotlib import font_manager


@cache
def fonts() -> list[str]:
    """The Japanese one is taken from its package without the import that changes global settings."""
    spec = find_spec("matplotlib_fontja")
    files = font_manager.findSystemFonts(list(spec.submodule_search_locations or ())) if spec else []
    for file in files:
        font_manager.fontManager.addfont(file)
    return ["DejaVu Sans", *(font_manager.get_font(file).family_name for file in files)]
