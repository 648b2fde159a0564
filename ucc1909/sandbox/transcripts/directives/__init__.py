"""The kinds of line. To add one, write a `@directive` function that reads its argument and returns what it does.

Reading raises `ValueError` for a bad argument. Running raises `Mismatch`, or `ValueError` if the line cannot be used.
"""

from ucc1909.sandbox.transcripts.directives import desk, phones, records, replies, scene
from ucc1909.sandbox.transcripts.directives.base import DIRECTIVES, Directive, Role

# Importing a module is what enters its directives in the table.
__all__ = ["DIRECTIVES", "Directive", "Role", "desk", "phones", "records", "replies", "scene"]
