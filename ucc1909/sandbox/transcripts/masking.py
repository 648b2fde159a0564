"""Replacing the telephone numbers in a conversation, so that it can be shared and still reads the same way."""

import re
from collections.abc import Collection, Iterator
from itertools import count

from ucc1909.complaints.numbers import to_e164
from ucc1909.complaints.urns import is_urn
from ucc1909.nlp.normalise import normalise
from ucc1909.nlp.speech import spoken_digits

# Anything shorter is a price, a keyed date, a keyed header or a short code.
_SHORTEST = 7
_LONGEST = 17
_DAY, _MONTH, _YEAR = r"(?:0?[1-9]|[12]\d|3[01])", r"(?:0?[1-9]|1[0-2])", r"20[23]\d"
_DATE = rf"{_DAY}(?P<mark>[/.-]){_MONTH}(?P=mark)(?:20)?[23]\d|{_YEAR}-{_MONTH}-{_DAY}"
_WHEN = re.compile(rf"(?<!\d)(?<!\d[.-])(?:{_DATE}|\d\d?:\d\d)(?![.-]?\d)")
_BARE_DATE = re.compile(rf"{_DAY}{_MONTH}{_YEAR}")
_RUN = re.compile(r"\d+(?:[\s().*_/-]{1,3}\d+)*")
# What tells a number's kind: a toll-free or telemarketer's series, a landline's area, or a mobile's first digit.
_SERIES = re.compile(r"18[06]0|160\d|140|[1-5]\d|\d")

# The place of each of its digits in the text, and how many of the last ones identify it.
_Found = tuple[list[int], int]


class Mask:
    """Gives each number one made-up number of the same kind, however it is written or spoken."""

    def __init__(self, *, keep: Collection[str] = (), also: Collection[str] = ()) -> None:
        """`keep` is digits that are known to be no telephone number, and `also` short ones that are known to be."""
        self._keep, self._also = keep, also
        self._made_up: dict[str, str] = {}
        self._serials = count(1)

    def __call__(self, text: str) -> str:
        plain = normalise(text)
        if (in_digits := self._in_digits(plain)) != plain:
            text = plain = in_digits
        # Where only look-alikes were changed, the subscriber's own characters can stay.
        masked = list(text if len(text) == len(plain) else plain)
        for places, own in self._find(plain):
            digits = "".join(plain[place] for place in places)
            for place, digit in zip(places, digits[:-own] + self._stand_in(digits[-own:]), strict=True):
                masked[place] = digit
        return "".join(masked)

    def _in_digits(self, text: str) -> str:
        """`text` with the numbers that are spoken in words written out. Whole ones must not be run into others."""
        whole = [(places[0], places[-1] + 1) for places, _ in self._find(text) if len(places) >= 10]
        parts, at = [], 0
        for start, end in [*whole, (len(text), len(text))]:
            between, spoken = text[at:start], spoken_digits(text[at:start])
            hid_a_number = any(len(each) > _SHORTEST for each in self._numbers(spoken) - self._numbers(between))
            parts += [spoken if hid_a_number else between, text[start:end]]
            at = end
        return "".join(parts)

    def _numbers(self, text: str) -> set[str]:
        return {"".join(text[place] for place in places[-own:]) for places, own in self._find(text)}

    def _find(self, text: str) -> Iterator[_Found]:
        text = _WHEN.sub(lambda when: "#" * len(when[0]), text)
        for run in _RUN.finditer(text):
            groups = [list(range(*group.span())) for group in re.compile(r"\d+").finditer(text, *run.span())]
            loose: list[int] = []
            while groups:
                taken, found = self._whole_number(text, groups)
                if taken:
                    yield from (*self._loose(text, loose), *found)
                    loose = []
                else:
                    loose += groups[0]
                del groups[: taken or 1]
            yield from self._loose(text, loose)

    def _whole_number(self, text: str, groups: list[list[int]]) -> tuple[int, list[_Found]]:
        """How many of these groups of digits, from the first, make one number."""
        plus = "+" * text.endswith("+", 0, groups[0][0])
        for taken in range(min(len(groups), _LONGEST), 0, -1):
            places = [place for group in groups[:taken] for place in group]
            digits = "".join(text[place] for place in places)
            if digits in self._keep:
                return taken, []
            if number := to_e164(plus + digits):
                # Of a foreign number, the first three digits stay, since they hold its country's code.
                return taken, [(places, len(number) - (3 if number.startswith("+91") else 4))]
        return 0, []

    def _loose(self, text: str, places: list[int]) -> list[_Found]:
        """A local or mistyped number gives its owner away as well as a whole one does."""
        digits = "".join(text[place] for place in places)
        is_number = digits in self._also or (len(digits) >= _SHORTEST and not _BARE_DATE.fullmatch(digits))
        return [(places, len(places))] if is_number else []

    def _stand_in(self, digits: str) -> str:
        series = _SERIES.match(digits)
        assert series
        free = len(digits) - series.end()
        while digits not in self._made_up:
            made_up = series[0] + f"{next(self._serials):03}".rjust(free, "5")[-free:]
            # A mistyped URN must not become a good one, nor another subscriber's a mistyped one.
            if made_up != digits and is_urn(made_up) == is_urn(digits):
                self._made_up[digits] = made_up
        return self._made_up[digits]
