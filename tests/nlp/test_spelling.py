from string import ascii_uppercase

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.nlp.phrases import cases, listed
from ucc1909.complaints.registers import NoHeaders
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.spelling import spelled_header


class Register(NoHeaders):
    def __init__(self, names):
        self.names = tuple(names.split())

    def owner(self, header):
        return "An owner" if header in self.names else None

    def headers(self):
        return self.names


REGISTER = Register("HDFCBK HDFCLI SWIGGY ICICIB BBQNAT APOLLO PAYTMB BAJAJF INDIGO SHCSML AIRTEL RGHIWL")

SPELLINGS = {
    "HDFCBK": """
        H D F C B K | HDFC BK | h d f c b k | H.D.F.C.B.K. | aitch dee eff see bee kay | HDFC be K | age DFC BK
        8 D F C B K | H D S C B K | it's H D F C B K I think | H D F C B K, H D F C B K | Hdfcbk | VMHDFCBK
        एच डी एफ सी बी के | एचडीएफसी बीके | hotel delta foxtrot charlie bravo kilo | H D F C B as in Bombay K
        hotel delta fox trot Charley bravo key low | Hyderabad Delhi France Calcutta Bombay Kolkata
        H for Hyderabad D for Delhi F for France C for Calcutta B for Bombay K for Kolkata
        H D F C L I no sorry H D F C B K | H D F C B K, not H D F C L I
    """,
    "SWIGGY": "S W I double G Y | S double you I G G why | Swiggy | swiggy, S W I G G Y | S-W-I-G-G-Y",
    "ICICIB": "ICICI B | I see I see I be | eye see eye see eye bee",
    "BBQNAT": """
        It says VM-BDQNIT. | vk-bbqnit
        B for Bombay, B for Bombay, Q for Queen, and for Nagpour, or for Apple, T for Tiger.
    """,
    "APOLLO": "The sender is a for apple, p for puna, o for orange, alpha London, alpha London, o for orange.",
    "PAYTMB": "t i y t m b.",
    "BAJAJF": "B. Fort Bombay, A. Fort Apple, J. Fort Jaipur, A. Fort Apple, J. Fort Jaipur, F. Fort France.",
    "INDIGO": "In Deer November Delta, in Deer Golf Oscar. | It says i and d i g o.",
    "SHCSML": "It says, see the arrow hotel. Charlie, see the arrow. Mike, Lima.",
    "RGHIWL": "The center is Romeo, off hotel, India, whiskey, lime.",
}
NO_HEADER = """
    H D F C | B K | I see you are a bot | can you repeat that | why are you asking | it was a bank | oh I see
    I think it was a b c or something | mujhe nahi pata | मुझे पता नहीं है | hotel booking in India in November
    Mike from Delta hotel | H D F C B K or I C I C I B | H D F C D, no, B K | Thank you for watching. | OTP SMS
    they asked me for money for a loan for my house | not H D F C B K | 611123 | re-enable it | ़
"""


def header(text, headers=REGISTER):
    sender = spelled_header(text, headers)
    return sender and sender.id


@pytest.mark.parametrize(("text", "wanted"), cases(SPELLINGS))
def test_a_spelling_is_settled_against_the_register(text, wanted):
    assert header(text) == wanted


@pytest.mark.parametrize("text", listed(NO_HEADER))
def test_talk_and_half_spellings_name_no_header(text):
    assert header(text) is None


@pytest.mark.parametrize(
    ("text", "sender"),
    [
        ("V M dash H D F C B K", Sender("HDFCBK", "VM")),
        ("a x HDFC BK", Sender("HDFCBK", "AX")),
        ("A X hyphen H D F C B K hyphen S", Sender("HDFCBK", "AX", "S")),
        ("V M dash six triple one two three", Sender("611123", "VM")),
    ],
)
def test_the_prefix_and_suffix_are_kept_apart(text, sender):
    assert spelled_header(text, REGISTER) == sender


def test_two_headers_that_sound_as_likely_leave_it_open():
    assert header("H D F C B K", Register("HDFCPK")) == "HDFCPK"
    assert header("H D F C B K", Register("HDFCPK HDFCVK")) is None


def test_a_header_that_only_rhymes_is_neither_accused_nor_ruled_out():
    assert header("H D F C B K", Register("HDFCGK")) is None


def test_a_clear_spelling_is_not_bent_to_a_different_header():
    assert header("H D F C B N") == "HDFCBN"
    assert header("hotel delta foxtrot charlie papa kilo") == "HDFCPK"


def test_a_misheard_spelling_needs_the_register():
    assert header("H D F blah B K", NoHeaders()) is None


@settings(derandomize=True, deadline=None)
@given(st.text(ascii_uppercase, min_size=6, max_size=6), st.sampled_from([" ", ", ", "-", ". "]))
def test_any_header_spelled_by_letter_comes_back(name, pause):
    assert header(pause.join(name), Register(f"{name} HDFCBK")) == name


WORDS = sorted({word for text, _ in cases(SPELLINGS) for word in text.split()} | set(NO_HEADER.split()))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=12).map(" ".join))
def test_no_text_raises_or_gives_a_malformed_header(text):
    found = header(text)
    assert found is None or found in REGISTER.names or (len(found) == 6 and found.isalnum() and found.isascii())
