import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ucc1909.adapters.textfiles import TextFileError, decode

UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("text", ["name,Café ₹5\n", "लोन का ऑफ़र मिला\nशिकायत\n", "a"])
def test_unicode_with_or_without_a_mark(text, mark, encoding):
    assert decode((mark + text).encode(encoding)) == text


@pytest.mark.parametrize("text", ["Café", "Zoë’s – Crème", "CAFÉ’S crème brûlée"])
def test_windows_1252(text):
    assert decode(text.encode("cp1252")) == text


def test_the_encoding_is_judged_on_the_whole_file():
    text = "plain\n" * 50_000 + "Café\n"
    assert decode(text.encode("cp1252")) == text


def test_newlines_joined_files_and_the_end_of_file_mark():
    assert decode("a\r\nb\r\ufeffc\n\x1a".encode()) == "a\nb\nc\n"


def test_a_named_encoding_is_used_unless_the_file_is_marked():
    assert decode("Łódź".encode("cp1250"), "cp1250") == "Łódź"
    assert decode("Łódź".encode("utf-16"), "cp1250") == "Łódź"


@pytest.mark.parametrize(
    ("data", "encoding", "cause"),
    [
        ("शिकायत\n".encode() + b"\xff\n", None, "line 2 is not utf-8"),
        ("one\ntwo".encode("utf-16")[:-1], None, "line 2 is not utf-16"),
        (b"a long enough line of ordinary words\nand a stray \0 in the next", None, "line 2"),
        (gzip.compress(b"text", mtime=0), None, "gzip"),
        (b"text", "klingon", "no text encoding called 'klingon'"),
        (b"text", "base64", "no text encoding"),
    ],
)
def test_what_is_not_text_is_refused_with_the_cause(data, encoding, cause):
    with pytest.raises(TextFileError, match=cause):
        decode(data, encoding)


@settings(derandomize=True, deadline=None)
@given(st.binary())
def test_any_bytes_give_clean_text_or_our_error(data):
    try:
        text = decode(data)
    except TextFileError:
        return
    assert not {"\0", "\r"} & set(text)
