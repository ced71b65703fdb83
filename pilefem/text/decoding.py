"""From a file on disk to its text."""

import codecs

MAX_BYTES = 10_000_000

# The little-endian mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class TooLarge(ValueError):
    """A file of more than `MAX_BYTES`."""


class NotText(ValueError):
    """A file in no encoding that is read. `marked_as` is what its byte-order mark claims; `line` is where it fails."""

    def __init__(self, marked_as: str | None = None, line: int | None = None) -> None:
        self.marked_as = marked_as
        self.line = line


def decoded(path: str) -> str:
    """The file's text with "\\n" line ends, decoded by its byte-order mark, else as UTF-8, else as cp932."""
    with open(path, "rb") as file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise TooLarge
    text = _decode(content)
    if "\0" in text:
        raise NotText
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            try:
                return content.decode(encoding).lstrip("\ufeff")
            except UnicodeDecodeError:
                raise NotText(marked_as=encoding.upper()) from None
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    try:
        return content.decode("cp932")
    except UnicodeDecodeError:
        raise NotText(line=line) from None
