"""The class of a soil, from the name that a driller gives it in Japanese or English."""

import re
import unicodedata

from pilefem.sheets.headings import fold

# In both languages the main constituent comes last: シルト質砂 and "silty sand" are sands.
_ENDINGS = {
    "gravel": "礫|れき|レキ|(?:礫|れき|レキ)質土|砂利|gravels?|gravellysoil",
    "sand": "砂|砂質土|sands?|sandysoil",
    "clay": "粘土|粘性土|シルト|ローム|clays?|silts?|loam|cohesivesoil",
    "rock": "岩|岩盤|チャート|rock|(?:sand|silt|mud|clay|lime)stone"
    "|shale|slate|schist|gneiss|granite|basalt|andesite|tuff",
}
_DASH_IN_KANA = re.compile(r"(?<=[ァ-ヶ])[-‐‑‒–—―−─━一](?=[ァ-ヶ])")  # typed for the long vowel of ローム
_FILL = re.compile(r"(?:埋土|埋め土|盛土|盛り土|表土|fill)\s*\((.+)\)")
_ASIDE = re.compile(r"\(.*\)|\bwith\b.*")
_ADMIXTURES = re.compile(r"[^~〜]*(?:混じり|混り|まじり|交じり)(?=.)")
_BETWEEN_SOILS = re.compile(r"[・/&+,、~〜と]|及び|および|から|\b(?:and|or|to|over)\b")
# The first half of 細～中砂 or "fine to medium sand" is no soil of its own.
_QUALITY = re.compile(r"(?:[極微細中粗]+粒?|.*質|(?:very|fine|medium|coarse|soft|firm|stiff|hard|loose|dense)+)?")
_NUMBERING = re.compile(r"層?(?:[0-9]+|(?<![a-z])[iv]+)?層?\Z")


def soil_class(name: str) -> str | None:
    """Sand, clay, gravel or rock. None for peat, unnamed fill, and a mixture or range of soils of different classes."""
    name = _DASH_IN_KANA.sub("ー", unicodedata.normalize("NFKC", name[:200]).casefold().strip())
    if fill := _FILL.fullmatch(name):
        made_of = soil_class(fill[1])
        return None if made_of == "rock" else made_of  # broken rock is a soil
    if name.endswith("岩互層") and not re.search(r"(?<!岩)[・~〜と]|(?:砂|礫|粘土|シルト)(?![岩質])", name):
        return "rock"
    if "互層" in name or re.search(r"\bnot\b", name):
        return None
    parts = [fold(part) for part in _BETWEEN_SOILS.split(_ADMIXTURES.sub("", _ASIDE.sub("", name)))]
    classes = {_class_of(part) for part in parts if not _QUALITY.fullmatch(part)}
    return classes.pop() if len(classes) == 1 else None


def _class_of(name: str) -> str | None:
    name = _NUMBERING.sub("", name)
    return next((soil for soil, endings in _ENDINGS.items() if re.search(rf"(?:{endings})\Z", name)), None)
