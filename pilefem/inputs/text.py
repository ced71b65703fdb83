"""From a file on disk to its text."""

import codecs

from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import refusal

MAX_BYTES = 10_000_000

# The little-endian mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_NOT_TEXT = "is not text in UTF-8 or Shift JIS; save the case as a plain UTF-8 text file"


def read_text(path: str) -> str:
    """The file's text with "\\n" line ends, decoded by its byte-order mark, else as UTF-8, else as cp932."""
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise refusal("no such file; check the name and the current folder") from None
    except IsADirectoryError:
        raise refusal("is a folder; name the case file in it") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise refusal(f"cannot be read ({reason}); name a case file that you may open") from None
    if len(content) > MAX_BYTES:
        raise refusal("is larger than 10 MB, the limit for a case; check that this is the right file")
    text = _decode(content)
    if "\0" in text:
        raise refusal(_NOT_TEXT)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            try:
                return content.decode(encoding).lstrip("\ufeff")
            except UnicodeDecodeError:
                raise refusal(f"is marked as {encoding.upper()} but is not; save it again as UTF-8") from None
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    try:
        return content.decode("cp932")
    except UnicodeDecodeError:
        raise InputError([Problem("", _NOT_TEXT, line)]) from None
