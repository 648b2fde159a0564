"""What the words around a name say: that it is the advertiser, or that it is a code, a prize, a bank or a person."""

import re

from ucc1909.complaints.categories import Category
from ucc1909.nlp.mentions import Mention
from ucc1909.nlp.name_slots import SIGN_OFFS, TERMS
from ucc1909.nlp.wording import Wording, fold


def _weights(table: dict[float, str]) -> dict[str, float]:
    """Cues are parted by spaces, and "_" joins the two words of one."""
    return {fold(cue): weight for weight, cues in table.items() for cue in cues.split()}


_GOODS = -1.6
_BEFORE = _weights(
    {
        3.0: "team regards rgds welcome_to greetings_from call_from calls_from sms_from message_from msg_from "
        "only_at exclusively_at offer_from spam_from calling_from called_from behalf_of presented_by टीम सादर "
        "am_from is_from was_from were_from speaking_from",
        2.0: "choosing thanks shopping_at shopping_with shop_at shop_on you_by "
        "launching switch_to back_to order_on book_on now_on play_on",
        2.5: "only_on exclusively_on nearest nearby download install",
        1.5: "at from frm by visit join visiting with aaiye",
        1.0: "on via thru through try your ur to_the on_the at_the आपके",
        0.4: "for the a an new",
        -1.0: "in",
        _GOODS: "win win_a win_an free worth like than including incl off_on gift using powered_by",
        -3.0: "mr mrs ms starring ft feat prof near opp opposite behind beside next_to class std name_is",
        -8.0: "code coupon promocode promo कोड",
    }
)
_AFTER = _weights(
    {
        3.0: "ltd pvt llp private_limited presents announces invites unveils launches wishes welcomes brings team "
        "ki_taraf ki_or की_ओर की_तरफ लिमिटेड",
        2.0: "app ऐप एप se_call se_phone से_कॉल से_फोन wale walo walon वाले वालों",
        1.2: "store stores showroom showrooms outlet outlets branch website offers customer member membership user "
        "account cart se par pe ka_call ka_message का_कॉल",
        0.4: "is has now gives mein me में",
        -2.5: "voucher vouchers gift_card gift_voucher gift_cards gift_vouchers gv worth subscription ji जी "
        "partnership enterprise initiative",
    }
)
_GREETINGS = frozenset({"dear", "hi", "hii", "hello", "hey", "congrats", "congratulations", "प्रिय"})
_EVENTS = frozenset({"sale", "offer", "offers", "deal", "deals", "days", "festival", "fest", "week"})
_PAYMENT_MEANS = frozenset({"card", "cards", "credit", "debit", "cc", "dc", "cashback", "upi", "wallet", "emi"})
_PRIZES = frozenset({"win", "won", "jeeto", "jeete", "jeetiye", "jite", "prize", "chance", "जीतें"})
_SUBSCRIBERS = frozenset({"user", "users", "customer", "customers", "number", "no", "recharge", "mobile"})
_VENUES = frozenset({"mall", "plaza", "towers", "enclave", "bhavan"})  # at the end, more often an address
_QUOTES = frozenset({"bse", "nse", "cmp", "tgt", "target", "sl"})
_AMOUNTS = frozenset({"discount", "disc", "off", "cashback", "rs", "inr", "limit", "of"})
_QUANTITY = re.compile(r"[0-9x]+(?:kg|gms?|ml|ltr?|[0-9]g)")  # not 5G, nor 5L for five lakh
_SHORT = 6  # words; a subscriber's own note starts with a capital whatever it is about
_DASHES = frozenset("-–—~")
_LABEL_ENDS = frozenset(":]|")


def context_score(wording: Wording, mention: Mention) -> float:
    before = _before_score(wording, mention)
    if (
        before > 0
        and wording.keys[mention.start - 1] in ("via", "through", "thru")
        and _is_listed_in(mention, Category.FINANCE)
    ):
        before = -0.5
    if before == _GOODS and mention.known and not mention.known.product:  # "50% off on" a shop, as often as on goods
        before /= 2
    score = max(before, _place_score(wording, mention)) if before >= 0 else before
    if _only_takes_payment(wording, mention) or _is_prize(wording, mention) or _is_for_sale(wording, mention):
        score = min(score, 0.0) - 2.5
    return score + _after_score(wording, mention)


def _is_listed_in(mention: Mention, category: Category) -> bool:
    return bool(mention.known and mention.known.category is category and not mention.known.product)


def _before_score(wording: Wording, mention: Mention) -> float:
    keys, start, gap = wording.keys, mention.start, wording.gaps[mention.start]
    if "@" in gap:
        return 1.5
    if not start or gap.strip(" ,:-\n'\""):
        return 0.0
    if keys[start - 1] in _GREETINGS and gap == " ":
        return -3.0 if not mention.known or mention.known.ordinary else 0.0
    pair = f"{keys[start - 2]}_{keys[start - 1]}" if start > 1 else ""
    score = _BEFORE.get(pair) or _BEFORE.get(keys[start - 1], 0.0)
    # Only the strongest cues reach over punctuation: "Regards, X" and "code: X".
    return score if gap == " " or score >= 3 or score <= -8 else 0.0


def _after_score(wording: Wording, mention: Mention) -> float:
    keys, end = wording.keys, mention.end
    if end == len(keys) or wording.gaps[end] != " ":
        return 0.0
    if keys[end] in _AMOUNTS and mention.known and mention.known.ordinary:  # "Max discount"
        return -2.0
    if keys[end] in _SUBSCRIBERS and _is_listed_in(mention, Category.COMMUNICATION):
        return -1.0  # others, too, advertise to "Jio users"
    if keys[end] in _EVENTS:  # "Mega Fashion Sale" is no business, and "Zuvira Sale" is one's
        return 0.8 if mention.known or mention.weight > 2 else -2.0
    return _AFTER.get("_".join(keys[end : end + 2])) or _AFTER.get(keys[end], 0.0)


def _place_score(wording: Wording, mention: Mention) -> float:
    """Advertisers sign at the end, or put their name first as a label."""
    before, after = wording.gaps[mention.start], wording.gaps[mention.end]
    if mention.start == 0:
        if mention.end == len(wording.words) or after.startswith(","):  # "Meera, ..." is the reader
            return 0.0
        if _LABEL_ENDS.intersection(after) or after == " - ":
            return 2.5
        return 0.4 if len(wording.words) > _SHORT else 0.0
    previous = wording.keys[mention.start - 1]
    if not mention.closes or (wording.keys[mention.end - 1] in _VENUES and "-" not in before):
        return (
            0.4
            if before.endswith((". ", "! ", "\n")) and mention.end - mention.start > 1 and mention.weight > 2
            else 0.0
        )
    if before.startswith(",") and previous not in SIGN_OFFS and previous not in TERMS:  # a branch's address
        return 0.0
    if _DASHES.intersection(before) and (before != "-" or not previous.isalpha() or previous in TERMS):
        return 3.5
    return 2.0 if before != " " or not previous.isalpha() or previous in TERMS else 0.0


def _is_prize(wording: Wording, mention: Mention) -> bool:
    if not (mention.known and mention.known.product) or mention.closes:
        return False
    return not _PRIZES.isdisjoint(wording.keys[max(0, mention.start - 6) : mention.start])


def _is_for_sale(wording: Wording, mention: Mention) -> bool:
    """A tipped share is followed by its price, and a packet by its size."""
    keys, end = wording.keys, mention.end
    if mention.known and not mention.known.product and keys[mention.start - 1] not in ("buy", "sell"):
        return False
    if mention.start and not _QUOTES.isdisjoint(keys[end : end + 6]) and wording.gaps[end][:1] != ":":
        return True
    return wording.gaps[end] == " " and any(map(_QUANTITY.fullmatch, keys[end : end + 2]))


def _only_takes_payment(wording: Wording, mention: Mention) -> bool:
    keys, end = wording.keys, mention.end
    if not (mention.known.category is Category.FINANCE if mention.known else keys[end - 1] == "bank"):
        return False
    if keys[mention.start - 1] in ("your", "a", "an"):  # the bank's own way to speak of its card
        return False
    if keys[end : end + 1] == ["cashback"]:
        return True
    return not _PAYMENT_MEANS.isdisjoint(keys[end - 1 : end + 3]) and wording.follows_a_discount(mention.start)
