"""How fast the reader is, as ratios within one run: python benchmarks/nlp_speed.py [--no-bert]

It times typical messages against dslim/bert-base-NER (which needs `torch` and `transformers`), shows how time grows
with length, and watches memory over a long run. It exits with 1 if one of the three is out of bounds.
"""

import argparse
import datetime as dt
import gc
import random
import statistics
import string
import sys
import time
import tracemalloc
from collections.abc import Callable, Sequence
from functools import partial

from ucc1909.nlp.facts import MAX_TEXT_LENGTH, Expect
from ucc1909.nlp.pipeline import MAX_VOCABULARY
from ucc1909.nlp.reader import Reader

TODAY = dt.date(2027, 3, 10)
MOST_OF_BERT = 0.1
# Four times the length costs 4 times as much if time is linear, and 16 times if it is quadratic.
MOST_GROWTH = 8
MOST_MEMORY_GROWTH = 1.2

SPAMS = [
    "Loan offer",
    "Credit card call",
    "Pre-approved personal loan up to Rs 5,00,000 at 10.5%. Call 9700011122 or visit ex.in/a7Kq -Tarang Finance",
    "2 & 3 BHK flats near the new metro from Rs 62 lakh. Site visit this Sunday. Sarovar Builders 080-41234567",
    "Weekend treat! Flat 40% off on biryani and kebabs with code FEAST40. Order now on Zomato: ex.in/f4 T&C apply",
    "NEET aur JEE ke naye batch 15 March se. Free demo ke liye WhatsApp kare wa.me/919700011122 Disha Classes",
    "घुटनों के दर्द का आयुर्वेदिक इलाज, बिना ऑपरेशन। आज ही कॉल करें 9700011122",
    "Dear customer, your pack ends soon. Recharge with Rs 299 for 2GB/day and unlimited calls for 28 days. ex.in/r9",
]
TYPICAL = {
    "standard layout": [f"{spam}, {sender}, 09/03/27" for spam in SPAMS for sender in ("9812345670", "AX-QWKLNS")],
    "other layouts": [f"Sender: 9812345670\nDate: 9 March\nMessage: {spam}" for spam in SPAMS],
    "bare forwards": SPAMS[2:],
    "sentences": [
        "I got a call from 9812345670 yesterday about a personal loan",
        "kal shaam 9812345670 se insurance ka call aaya tha",
        "Spam SMS from AX-QWKLNS on Monday, it says to call 9700011122 for a free holiday",
    ],
}
# Each is repeated to fill a text. All but the first two aim at a pattern that could backtrack.
FILLERS = [
    *(
        f"{SPAMS[2]} ",
        f"{SPAMS[6]} ",
        "a",
        "A ",
        "9",
        "9 ",
        "9-",
        "9.",
        "9,",
        " ",
        ",",
        "\n",
        "(",
        "x",
        "*",
        "-",
        "a.",
        "a-",
    ),
    *("9812345670 ", "9812345670, 09/03/27, ", "09/03/27 ", "090327, ", "16:20 ", "AX-QWKLNS ", "QWKLNS, ", "from "),
    *("from 9812345670 ", "I got ", "I have ", "call ", "no ", "Friday no ", "double ", "nine ", "B for Bombay "),
    *("Sender: ", "COMP ", "1. 2. ", "www.", "wa.me/", "Tata Motors ", "\u200e", "९", "कल ", '"', "<", "+91 "),
]


def milliseconds(work: Callable[[], object], repeats: int) -> float:
    """The best of several runs in processor time, which other work on the machine disturbs least."""
    runs = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        runs.append(time.process_time() - start)
    return min(runs) * 1000


def per_message(read: Callable[[str], object], texts: Sequence[str], repeats: int) -> float:
    return statistics.mean(milliseconds(partial(read, text), repeats) for text in texts)


def load_bert() -> Callable[[str], object]:
    import torch
    from transformers import pipeline

    torch.set_num_threads(1)
    return pipeline("ner", "dslim/bert-base-NER", aggregation_strategy="simple", device="cpu")


def compare(reader: Reader, bert: Callable[[str], object] | None) -> bool:
    print("Processor time for a message")
    shares = []
    for kind, texts in TYPICAL.items():
        ours = per_message(lambda text: reader.read(text, Expect.SMS, TODAY), texts, 50)
        line = f"  {kind:16} {ours:6.3f} ms"
        if bert:
            theirs = per_message(bert, texts, 3)
            shares.append(ours / theirs)
            line += f"   BERT {theirs:6.1f} ms   1/{theirs / ours:.0f}"
        print(line)
    return all(share < MOST_OF_BERT for share in shares)


def growth(reader: Reader) -> bool:
    lengths = [MAX_TEXT_LENGTH // 4, MAX_TEXT_LENGTH // 2, MAX_TEXT_LENGTH]
    rows = []
    for filler in FILLERS:
        for expect, speech, tail in [
            (Expect.SMS, False, ", 9812345670, 09/03/27"),
            *((expect, speech, "!") for expect in Expect for speech in (False, True)),
        ]:
            texts = [(filler * length)[: length - len(tail)] + tail for length in lengths]
            times = [milliseconds(partial(reader.read, text, expect, TODAY, speech=speech), 3) for text in texts]
            rows.append((times[-1] / times[0], times, f"{filler[:22]!r} as {expect}{', spoken' * speech}"))
    print(f"Time in ms at {lengths} characters, over {len(rows)} kinds of text")
    # Below a millisecond, a ratio is mostly noise.
    steepest = sorted((row for row in rows if row[1][-1] > 1), reverse=True)[:3]
    slowest = sorted(rows, key=lambda row: -row[1][-1])[:3]
    for title, chosen in (("ordinary", rows[:1]), ("steepest", steepest), ("slowest", slowest)):
        for ratio, times, name in chosen:
            print(f"  {title:9}{''.join(f'{value:8.2f}' for value in times)}   x{ratio:<5.1f} {name}")
    return steepest[0][0] < MOST_GROWTH


def memory(reader: Reader) -> bool:
    """Every word is new, so each round fills spaCy's vocabulary and every cache."""
    chance, words, peaks = random.Random(1909), 20, []
    tracemalloc.start()
    for _ in range(4):
        tracemalloc.reset_peak()
        for _ in range(MAX_VOCABULARY // words):
            spam = " ".join("".join(chance.choices(string.ascii_lowercase, k=8)) for _ in range(words))
            reader.read(f"{spam}, {chance.randrange(6 * 10**9, 10**10)}, 09/03/27", Expect.SMS, TODAY)
        gc.collect()
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
    tracemalloc.stop()
    print(f"Peak memory added in each round of {MAX_VOCABULARY} new words:", *(f"{peak:.1f} MB" for peak in peaks))
    return peaks[-1] < peaks[1] * MOST_MEMORY_GROWTH


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-bert", action="store_true", help="skip the comparison, which needs torch")
    options = parser.parse_args()
    reader = Reader()
    bert = None if options.no_bert else load_bert()
    gc.freeze()  # or a pass over the loaded model lands in some unlucky timing
    results = [compare(reader, bert), growth(reader), memory(reader)]
    sys.exit(0 if all(results) else 1)
