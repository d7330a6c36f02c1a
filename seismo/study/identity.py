"""Digests of seismo's own source, so that editing it redoes the work that it affects and no other."""

import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
SOLVER = ("dynamics", "codes", "motions", "structure", "procedures", "sizing", "study")
RECORDS = ("motions", "dynamics", "procedures")
REPORT_SOURCE = ("report",)


@cache
def source_digest(*packages: str) -> str:
    """Of these packages, with the constants that all of them share, as this process first found them."""
    return hashlib.sha256(b"".join(map(_as_first_found, ("units.py", *packages)))).hexdigest()[:16]


def is_edited(*packages: str) -> bool:
    return any(_as_it_is(part) != _as_first_found(part) for part in ("units.py", *packages))


def _as_it_is(part: str) -> bytes:
    state = hashlib.sha256()
    for path in sorted([PACKAGE / part, *(PACKAGE / part).rglob("*")]):
        if "__pycache__" not in path.parts and not path.name.startswith(".") and path.is_file():
            state.update(path.read_bytes())
    return state.digest()


_as_first_found = cache(_as_it_is)
