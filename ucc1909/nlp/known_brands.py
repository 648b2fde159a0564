"""The list of well-known brands."""

from dataclasses import dataclass
from functools import cache

from ucc1909.complaints.categories import Category
from ucc1909.nlp.wording import Phrases, phrase_key, read_lists


@dataclass(frozen=True, slots=True)
class KnownBrand:
    """One spelling of a brand; `family` is shared by all its spellings."""

    name: str
    family: str
    category: Category | None
    ordinary: bool  # also an everyday word, or a person's or place's name
    faint: bool  # so common a word that only its context can make it the brand
    dealt: bool  # sold by dealers who put their own name in front
    product: bool  # more often the goods, prize or platform in another's advertisement than the advertiser


@cache
def known_brands() -> Phrases[KnownBrand]:
    brands = {}
    for heading, entries in read_lists("brands.txt").items():
        sector, _, kind = heading.partition(" ")
        category = Category.__members__.get(sector.upper())
        for entry in entries:
            spellings = [spelling.strip() for spelling in entry.split("|")]
            family = phrase_key(spellings[0].rstrip("?"))
            for spelling in spellings:
                name = spelling.rstrip("?")
                brands[phrase_key(name)] = KnownBrand(
                    name,
                    family,
                    category,
                    ordinary=spelling.endswith("?"),
                    faint=spelling.endswith("??"),
                    dealt=kind == "vehicles",
                    product=kind == "products",
                )
    possessives = {key + "s": brand for key, brand in brands.items() if len(key) > 2 and not brand.ordinary}
    return Phrases(possessives | brands)
