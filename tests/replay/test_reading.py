import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ucc1909.sandbox.transcripts import script, syntax, updating
from ucc1909.sandbox.transcripts.player import play

NOTEPAD = """\
# “Café” offer
sms +919800000001
> Café offer, 9000000001, 20/12/26
  < [menu]

complaint description=“Café offer”
> status"""
MENDED = NOTEPAD.replace("[menu]", "[registered]") + "\n< [status]"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("complain kind=report", "did you mean `complaint`?"),
        ("hello there", "unknown directive 'hello'"),
        ("now tomorrow", "2026-12-21 10:00"),
        ("now 9999-12-31 23:59", "this century"),
        ("wait 10", "such as 30s"),
        ("wait -5m", "such as 30s"),
        ("wait 999999d", "longest wait"),
        ("sms 12", "not a telephone number"),
        ("< [ask_date", "[one,two]"),
        ("<", "expected [prompt ids]"),
        ("< ...", "expected [prompt ids]"),
        ("<! nothing", "must not occur"),
        ("complaint", "field=value"),
        ('complaint description="Loan', "in quotes"),
        ("complaint description=Loan offer", "at 'offer'"),
        ("complaint kind=report kind=complaint", "twice"),
        ("complaints many", "a count"),
        ("rules trai-1999", "neither one of"),
        ("set database_url sqlite:///real.db", "NAME one of"),
        ("set agent nobody", "telephone number"),
        ("register fruit apple", "no register called"),
        ("update status=done", "status:"),
        ("update status=resolved action=x", "has no action"),
        ("> status {urn 2}", "{urn:1}"),
        ("restart now", "stands alone"),
    ],
)
def test_a_syntax_error_names_its_line_and_cause(write, line, cause):
    with pytest.raises(script.UnusableError) as raised:
        script.read(write(f"# A comment\nsms +919800000001\n\n{line}\n"))
    assert "t.dialog:4: " in str(raised.value)
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"> hello\n", ":1: there is no phone yet"),
        (b"# Only this\nnow 2026-12-21 10:00\n", "nothing to replay"),
        (b"PK\x03\x04", "Office document"),
        (b"#" * 2**21, "1 MB"),
    ],
    ids=["no phone", "empty", "docx", "huge"],
)
def test_an_unusable_file_is_refused(write, data, cause):
    with pytest.raises(script.UnusableError, match=cause):
        script.read(write(data))


@pytest.mark.parametrize(
    ("mark", "encoding", "end"),
    [
        ("", "utf-8", "\n"),
        ("\ufeff", "utf-8", "\r\n"),
        ("\ufeff", "utf-16-le", "\r\n"),
        ("", "utf-16-be", "\r"),
        ("", "cp1252", "\r\n"),
    ],
)
async def test_a_file_is_read_and_updated_as_it_was_saved(write, mark, encoding, end):
    file = write((mark + NOTEPAD.replace("\n", end)).encode(encoding))
    read = script.read(file)
    result = await play(read, update=True)
    updating.accept(read, result)
    assert (result.failure, result.error) == (None, None)
    assert file.read_bytes() == (mark + MENDED.replace("\n", end)).encode(encoding)


async def test_an_update_keeps_checking_wording_and_accepts_only_replies(write):
    start = "sms +919800000001\n> Loan offer, 9000000001, 20/12/26\n"
    read = script.read(write(start + "< [menu] is registered\n< zebra\n< yak\ncomplaint kind=report\n"))
    result = await play(read, update=True)
    updating.accept(read, result)
    kept, reworded, check = read.path.read_text().splitlines()[2:]
    assert (kept, check) == ("< [registered] is registered", "complaint kind=report")
    assert reworded.startswith("< [registered] Your complaint") and "{urn}" in reworded
    assert "kind=complaint" in result.failure


async def test_an_update_that_the_encoding_cannot_hold_changes_nothing(write):
    read = script.read(write("# Café\nsms +919800000001\n> hindi\n< zebra\n".encode("cp1252")))
    with pytest.raises(script.UnusableError, match="save it as UTF-8"):
        updating.accept(read, await play(read, update=True))
    assert read.path.read_bytes() == read.data


@settings(derandomize=True, max_examples=200)
@given(st.text())
def test_any_text_survives_quoting(text):
    assert syntax.unquote(syntax.quote(text)) == text
    assert syntax.is_value(syntax.fields(f"a={syntax.write_value(text)}")["a"], text)
