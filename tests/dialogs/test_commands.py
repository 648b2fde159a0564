import pytest

from ucc1909.nlp.commands import Command, Verb, read_command
from ucc1909.nlp.corrections import Slot, read_correction

URN = "354657379423"


@pytest.mark.parametrize(
    ("text", "command"),
    [
        (" status. ", Command(Verb.STATUS)),
        (f"Status of my complaint no. {URN}?", Command(Verb.STATUS, URN)),
        ("STATUS ३५४६ ५७३७ ९४२३", Command(Verb.STATUS, URN)),
        (f"please withdraw <{URN}>", Command(Verb.WITHDRAW, URN)),
        (f"REOPEN {URN} 2 more calls today", Command(Verb.REOPEN, URN, words="2 more calls today")),
        (f"reopen {URN}: {'no use ' * 20}x", Command(Verb.REOPEN, URN, words=f"{'no use ' * 20}x")),
        (f"pls reopen {URN} again on 20/12/26", Command(Verb.REOPEN, URN, words="again on 20/12/26")),
        ("block 1, 4 and 4", Command(Verb.BLOCK, codes=(1, 4))),
        ("UNBLOCK91", Command(Verb.UNBLOCK, codes=(91,))),
        ("Stop", Command(Verb.STOP)),
        ("REVOKE vm-abcdef", Command(Verb.REVOKE, words="vm-abcdef")),
        ("Never mind!", Command(Verb.LEAVE)),
        ("I don’t know", Command(Verb.DONT_KNOW)),
        ("मुझे पता नहीं।", Command(Verb.DONT_KNOW)),
        ("?", Command(Verb.HELP)),
        ("what is RTN?", Command(Verb.HELP)),
        ("meri complaint ka status kya hai", Command(Verb.STATUS)),
        ("I want to check my complaint status", Command(Verb.STATUS)),
        ("status 123", Command(Verb.STATUS, "123")),
        (f"URN {URN} status", Command(Verb.STATUS, URN)),
        (f"complaint wapas lo {URN}", Command(Verb.WITHDRAW, URN)),
        (f"cancel my complaint {URN}", Command(Verb.WITHDRAW, URN)),
        ("cancel", Command(Verb.LEAVE)),
        ("mujhe complaint karni hai", Command(Verb.COMPLAIN)),
        ("I have one more complaint", Command(Verb.ANOTHER)),
        ("नई शिकायत", Command(Verb.ANOTHER)),
        ("dnd chalu karo", Command(Verb.FULLY_BLOCK)),
        ("डीएनडी बंद करो", Command(Verb.UNBLOCK_ALL)),
        ("stop all spam calls", Command(Verb.DND)),
        ("Flats in Block 2", None),
        ("Block 2 flats ready", None),
        ("To opt out reply STOP", None),
        ("BLOCK 9000000001", None),
        ("Withdraw 500000 today", None),
        ("Status of your loan: approved", None),
        ("Reopen 12 month deposits", None),
        ("help with a home loan", None),
    ],
)
def test_a_command_counts_only_as_the_whole_message(text, command):
    assert read_command(text) == command


@pytest.mark.parametrize(
    ("text", "slot", "rest"),
    [
        ("Wrong number, it was 9000000002", Slot.SENDER, "9000000002"),
        ("sorry the date is wrong", Slot.DATE, ""),
        ("change the description to car loan", Slot.DESCRIPTION, "car loan"),
        ("wrong callback number: 9000000003", Slot.RTN, "9000000003"),
        ("नंबर गलत है, 9000000002", Slot.SENDER, "9000000002"),
        ("No, actually it was Friday", None, "it was Friday"),
    ],
)
def test_a_correction_names_its_fact(text, slot, rest):
    correction = read_correction(text)
    assert (correction.slot, correction.rest) == (slot, rest)


@pytest.mark.parametrize("text", ["the number is 9000000002", "no", "Noida flats", "daily loan calls"])
def test_an_answer_is_no_correction(text):
    assert read_correction(text) is None
