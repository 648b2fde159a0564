"""What each word of a spelling could stand for. A cost is roughly the negative log of how likely a reading is."""

import re
from dataclasses import dataclass, field
from string import ascii_uppercase

from rapidfuzz import process
from rapidfuzz.distance import Indel

from ucc1909.nlp.senders import is_ordinary
from ucc1909.nlp.vocabulary import fold, rows

_WORDS = {word: (kind, letters.upper()) for letters, kind, *words in rows("letters.txt") for word in words}
_HINDI_NAME = re.compile(
    "|".join(sorted((w for w, (kind, _) in _WORDS.items() if kind == "name" and not w.isascii()), key=len)[::-1])
)
# Letters whose names a telephone line confuses most, those that it often does, and those whose names only rhyme.
_CLOSEST = ("AI", "MN")
_CLOSE = ("MN", "AI", "BV", "BP", "BD", "DT", "PT", "FS", "CZ", "GZ", "GJ", "AE", "AH", "AK", "IY", "QU", "SX")
_RHYMING = ("BCDEGPTVZ", "AJK", "IR", "IE", "LMN", "LO", "FSX", "UW", "OU", "AR", "HS")
# Letters that can begin with the same sound: K for Calcutta.
_SAME_SOUND = ("CKQ", "CS", "FP", "GJ", "JZ", "SXZ", "VW", "AE", "EI", "AO", "UY", "AU", "EX")
_INITIALS = {
    sign: letter
    for letter, signs in zip(
        "ABCDEFGHIJKLMNOPRSTUVY",
        [
            "अआऐ",
            "बभ",
            "चछ",
            "दधडढ",
            "ए",
            "फ",
            "गघ",
            "ह",
            "इई",
            "जझ",
            "कख",
            "ल",
            "म",
            "न",
            "ओऔऑ",
            "प",
            "र",
            "सश",
            "टठतथ",
            "उऊ",
            "व",
            "य",
        ],
        strict=True,
    )
    for sign in signs
}
# The vowel of a letter's name is sometimes written as a letter of its own: EF, BE, KAY.
_ECHOES = re.compile(r"(.)\1|E[FLMNSX]|A[RY]|[BCDGPTVZ][EI]|[JK]A")
_SOUNDS = [
    (re.compile(spelling), sound)
    for spelling, sound in [
        ("ph", "f"),
        ("c(?=[eiy])|z", "s"),
        ("x", "ks"),
        ("qu|ck|c(?!h)|q|(?<=e)ch", "k"),
        ("(?<=.)h", ""),
        ("[aeo]r$|a$", "a"),
        ("ee|ea|ie$|ey$|(?<=.)y", "i"),
        ("oo|ou|ew", "u"),
        ("ow$", "o"),
        ("(?<=...)e$", ""),
        (r"(.)\1", r"\1"),
    ]
]
_BROAD = str.maketrans("aeioubdgvwn", "aaaaaptkffm")


@dataclass(slots=True)
class Slot:
    """One step of a spelling: the cost of each reading, of any other letter, and of its being no letter at all."""

    readings: dict[str, float] = field(default_factory=dict)
    other: float = 8
    skip: float = 5
    # How far it shows that something is being spelled; a word that shows the opposite is below zero.
    weight: float = 1

    def allow(self, letters: str, cost: float) -> None:
        self.readings[letters] = min(cost, self.readings.get(letters, cost))

    def allow_alike(self, letter: str, groups: tuple[str, ...], cost: float) -> None:
        for alike in "".join(group for group in groups if letter in group):
            self.allow(alike, cost)

    @property
    def likeliest(self) -> str:
        return min(self.readings, key=self.readings.__getitem__, default="")


def named(word: str) -> tuple[str, str]:
    """The kind of a word in the list of letters, and the letters that it stands for; both empty if unlisted."""
    key = fold(word)
    if key not in _WORDS and len(word) == 1 and word.upper() in ascii_uppercase:
        return "everyday" if word == "a" else "name", word.upper()
    return _WORDS.get(key, ("", ""))


def joined_names(word: str) -> list[str]:
    """The names of letters that a Hindi recogniser ran into one word (एचडीएफसी), or else just that word."""
    names = _HINDI_NAME.findall(key := fold(word))
    return names if len(names) > 1 and "".join(names) == key and key not in _WORDS else [word]


def said_by_name(letters: str, *, everyday: bool = False) -> Slot:
    slot = Slot({letters: 0}, other=5, skip=1.5, weight=0.5) if everyday else Slot({letters: 0})
    if len(letters) == 1:
        slot.allow_alike(letters, _CLOSEST, 1.6)
        slot.allow_alike(letters, _CLOSE, 2.5)
        slot.allow_alike(letters, _RHYMING, 4.4)
    return slot


def said_by_code(letter: str) -> Slot:
    return Slot({letter: 0}, other=9, skip=7)


def said_by_example(name: str, example: str) -> Slot:
    """B for Bombay. The example is the longer word, so it is heard better than the letter."""
    initial = _INITIALS.get(example[0], example[0].upper())
    letter = named(name)[1]
    if letter == initial:
        return said_by_code(letter)
    slot = Slot({initial: 0.3}, other=6, skip=7)
    slot.allow_alike(initial, _SAME_SOUND, 2.5)
    if len(letter) == 1 and letter in "AEIOU" and letter in slot.readings:
        slot.allow(letter, 1.6)
    elif len(letter) == 1 and letter in slot.readings:
        slot.readings |= {letter: 0, initial: 4.5}
    elif len(letter) == 1:
        slot.allow(letter, 1.8)
        slot.allow_alike(letter, _CLOSE, 3.5)
    return slot


def run_together(word: str) -> list[Slot]:
    """Letters that the recogniser wrote as one word."""
    slots = [said_by_name(letter) for letter in word.upper()]
    for at in range(len(word) - 1):
        if echo := _ECHOES.match(word.upper(), at):
            slots[at if echo[0][0] in "EA" else at + 1].skip = 2 if echo[1] else 2.5
    for spelled_out in re.finditer("EFF|ESS|ELL|[BCDGPTVZ]EE", word.upper()):
        for slot, letter in zip(slots[spelled_out.start() : spelled_out.end()], spelled_out[0], strict=True):
            slot.skip = 1 if spelled_out[0].count(letter) == 2 or letter == "E" else slot.skip
    return slots


def _sound(word: str) -> str:
    for spelling, sound in _SOUNDS:
        word = spelling.sub(sound, word)
    # The broad half gives credit for a vowel heard as another vowel, or a p as a b.
    return word + word.translate(_BROAD).upper()


def _sounds_of(kind: str) -> dict[str, str]:
    return {word: letter for word, (its_kind, letter) in _WORDS.items() if its_kind == kind}


_CODES = {_sound(word): letter for word, letter in _sounds_of("code").items()}
_NAMES = {_sound(word): letter for word, letter in _sounds_of("name").items()}
_LATIN_CODES = {letter: word for word, letter in reversed(_sounds_of("code").items())}
_CODE_PAIRS = {_sound(x + y): a + b for a, x in _LATIN_CODES.items() for b, y in _LATIN_CODES.items()}


def likeness_to_code(word: str) -> float:
    nearest = process.extractOne(_sound(fold(word)), list(_CODES), scorer=Indel.normalized_similarity)
    return nearest[1] if nearest else 0


def misheard(word: str, *, among_codes: bool) -> Slot:
    """A word that names no letter, amid others that do: Osfer for Oscar, or a word that isn't part of the spelling."""
    key = fold(word)
    slot = Slot(other=4.5, skip=2 if len(key) <= 3 or is_ordinary(key) else 3, weight=-0.4)
    slot.allow(_INITIALS.get(key[0], key[0].upper()), 3 if among_codes else 2.5)
    if not among_codes and key.isascii():
        slot.allow(key.upper(), 1.5)
    choices = [_CODES, _CODE_PAIRS] if among_codes and len(key) > 6 else [_CODES if among_codes else _NAMES]
    for extra, sounds in enumerate(choices):
        for sound, likeness, _ in process.extract(
            _sound(key), list(sounds), scorer=Indel.normalized_similarity, limit=6
        ):
            slot.allow(sounds[sound], min(0.2 + extra + 6 * (1 - likeness), 4.5))
    if among_codes and slot.readings[slot.likeliest] < 2:
        slot.weight = 0.7
    return slot
