"""Text on its way into the library, and out to a terminal."""

from __future__ import annotations

import os

from ._errors import InvalidInput


def refuse_nul(text: str) -> str:
    if "\0" in text:
        raise InvalidInput(f"{text[:60]!r} holds a NUL character; remove it")
    return text


def c_string(text: str | bytes | os.PathLike[str]) -> bytes:
    """In the encoding of file names, which many arguments are."""
    decoded = refuse_nul(os.fsdecode(text))
    try:
        return os.fsencode(decoded)
    except UnicodeEncodeError as cause:
        raise InvalidInput(f"{decoded[:60]!a} cannot be encoded: {cause.reason}") from None


def plain(text: str) -> str:
    """One line, without the characters that drive a terminal."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def plain_message(message: bytes) -> str:
    return "\n".join(map(plain, message.decode(errors="replace").split("\n")))
