"""Making a student's typing safe to store."""

# Past the longest readable answer, which is a drawing, so that an overlong one is still kept and then refused.
MAX_STORED = 5000


def storable(typed: str) -> str:
    """Cuts the text to length, and replaces the characters that cannot be stored.

    PostgreSQL cannot store a NUL, nor any database half of a surrogate pair.
    """
    return typed[:MAX_STORED].encode(errors="replace").decode().replace("\0", "\N{REPLACEMENT CHARACTER}")
