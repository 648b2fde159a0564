"""Pages that look like phones' SMS and call screens, with invented businesses, and the truth about each."""

import datetime as dt
from dataclasses import dataclass
from html import escape
from random import Random
from string import ascii_uppercase

NOW = dt.datetime(2026, 12, 21, 21, 47)  # noqa: DTZ001 (a phone's clock has no zone)
THREADS = ("pills", "centred", "side_times", "inner_times")
CALLS = ("call_details", "call_log", "busy_call_log")

_BRANDS = ["Zorvik Loans", "Nivasa Homes", "Tejomay Academy", "Kirnova Health", "Oddly Mart", "Yatrivo", "Illumo Gold"]
_SPAMS = [
    "Dear customer, a personal loan of Rs {amount} is pre-approved for you. Call {number} before {day}. {brand}",
    "{brand}: 2 and 3 BHK flats near the metro from Rs 45 lakh. Site visit on Sunday at 11:00 AM. WhatsApp {number}",
    "Flat 60% off at {brand} till {day}! Use code SAVE{amount} at checkout. T&C apply",
    "Ghar baithe kamayein Rs {amount} roz. Abhi call karein\n{number}\n{brand}",
    "Admissions are open at {brand}. Free demo class\nToday\nReply YES or give a missed call on {number}",
    "Full body check-up with 72 tests for Rs {amount} only. Book at www.example.com/offer or call {number} - {brand}",
    "Congratulations! You have won a voucher of Rs {amount}.\n\nTo claim it call {number}\n\nTeam {brand}",
]
_HINDI = [
    "बधाई हो! आपका {amount} रुपये का लोन मंज़ूर हो गया है। अभी कॉल करें {number}",
    "{brand} की ओर से खास ऑफर, आज ही खरीदें और पाएं 50% की छूट। Call {number} now",
]
_CSS = """
* {box-sizing: border-box} body {margin: 0; height: 100vh; display: flex; flex-direction: column}
.row {display: flex; align-items: center; gap: 14px; padding: 8px 16px} .grow {flex: 1}
main {flex: 1; overflow: hidden; display: flex; flex-direction: column; padding: 0 14px}
main > * {flex: none} small {font-size: 12px; opacity: .7} .mid {text-align: center; margin: 12px 0 6px}
.bubble {background: var(--tint); border-radius: 18px; padding: 10px 14px; max-width: 78%; width: fit-content;
  margin: 4px 0; line-height: 1.35; white-space: pre-line}
.face {width: 38px; height: 38px; border-radius: 50%; background: #7b8fc7; display: inline-block}
.field {border: 1px solid #8886; border-radius: 22px; padding: 10px 16px; margin: 12px 14px 22px; opacity: .7}
"""


@dataclass(frozen=True)
class Screen:
    """`sender` and `when` are None where the screen doesn't settle them."""

    html: str
    sender: str | None
    when: dt.datetime | None
    text: str | None = None


def make_screen(style: str, random: Random, *, dark: bool, hindi: bool = False) -> Screen:
    clock = random.choice(["%-I:%M %p", "%-I:%M %P", "%H:%M"])
    when = NOW - dt.timedelta(days=random.choice([0, 0, 1, 1, 2, 3, 5, 9, 20]), minutes=random.randrange(60, 700))
    screen = _thread(style, random, when, clock, hindi) if style in THREADS else _calls(style, random, when, clock)
    paper, ink, tint = ("#111316", "#e4e6ea", "#2b2e34") if dark else ("#fff", "#1b1c1f", "#e9ebf0")
    font = f"{random.choice([15, 16, 17])}px {random.choice(['Roboto', 'Inter', 'Noto Sans'])}, sans-serif"
    html = (
        f'<!doctype html><style>{_CSS}</style><body style="background:{paper};color:{ink};--tint:{tint};font:{font}">'
        f'<div class=row style="font-size:13px"><b class=grow>{NOW.strftime(clock)}</b>VoLTE 5G ▮ 82%</div>'
    )
    return Screen(html + screen.html, screen.sender, screen.when, screen.text)


async def photograph(page, screen: Screen, **options) -> bytes:
    await page.set_content(screen.html)
    return await page.screenshot(**options)


def _thread(style, random, when, clock, hindi):
    shown, sender = _number(random) if random.random() < 0.35 else _header(random)
    if random.random() < 0.08:
        shown, sender = random.choice(["Ramesh", "Loan Agent"]), None
    earlier = [when - dt.timedelta(days=days, minutes=31) for days in random.choice([[], [2], [8, 1], [0]])]
    texts = [_spam(random, _SPAMS) for _ in earlier] + [_spam(random, _HINDI if hindi else _SPAMS)]
    body, last_day = "", None
    for at, text in zip([*earlier, when], texts, strict=True):
        time, words, is_new_day = at.strftime(clock), escape(text), at.date() != last_day
        last_day = at.date()
        if style == "pills":
            body += _divider(f"{_day(at, '%A, %-d %b')} • {time}") + f"<div class=bubble>{words}</div>"
        elif style == "centred":
            body += _divider(f"Text Message • SMS<br>{_day(at, '%a, %-d %b at')} {time}")
            body += f"<div class=bubble>{words}</div>"
        elif style == "side_times":
            body += _divider(at.strftime("%A, %-d %B %Y")) * is_new_day
            body += f'<div style="display:flex;align-items:end;gap:6px"><div class=bubble>{words}</div>'
            body += f"<small>{time}</small></div>"
        else:
            body += _divider(_day(at, "%d/%m/%Y")) * is_new_day
            body += f'<div class=bubble>{words}<div style="text-align:right"><small>{time}</small></div></div>'
    title = f'<div class=row style="font-size:19px">←<i class=face></i><span class=grow>{shown}</span>⋮</div>'
    footer = random.choice(["Text message", "Sender can't accept replies. Learn more", "Type a message"])
    if style == "centred":
        title = f'<div class=mid style="font-size:12px"><i class=face></i><br>{shown} ›</div>'
        body += _divider("The sender is not in your contact list.<br>Report Junk")
    elif style == "pills":
        body = f'<div style="flex:1"></div>{body}<small>{when.strftime(clock)} • SIM 1</small>'
    return Screen(f"{title}<main>{body}</main><div class=field>{footer}</div>", sender, when, texts[-1])


def _calls(style, random, when, clock):
    shown, sender = _number(random)
    calls = [(shown, when), (shown, when - dt.timedelta(days=2, minutes=75))][: random.choice([1, 2])]
    if style == "call_details":
        html = f"<div class=row>← Call details</div><div class=mid><i class=face></i><h2>{shown}</h2>India</div>"
        html += '<div class=row style="justify-content:space-around"><p>Call<p>Message<p>Block</div>'
        for _, at in calls:
            html += f"<div class=row><div class=grow>Incoming call<br><small>{_day(at, '%a, %-d %b')}, "
            html += f"{at.strftime(clock)}</small></div><small>00:{random.randrange(10, 60)}</small></div>"
        return Screen(html, sender, when)
    if style == "busy_call_log":
        others = [random.choice([_number(random)[0], "Office", "Gas Agency"]) for _ in range(random.choice([1, 3]))]
        calls = [(name, when - dt.timedelta(hours=9 * n)) for n, name in enumerate([shown, *others])]
    html, grouped = '<div class=row style="font-size:24px">Recents</div>', random.random() < 0.5
    for name, at in calls:
        day, time = _day(at, "%-d %b"), at.strftime(clock)
        html += f"<div class=row><small>{day}</small></div>" * grouped
        html += f"<div class=row><i class=face></i><div class=grow>{name}<br><small>Mobile"
        html += f"</small></div><small>{time}</small></div>" if grouped else f" • {day}, {time}</small></div></div>"
    html += '<main></main><div class=row style="justify-content:space-around"><p>Keypad<p>Recents<p>Contacts</div>'
    return Screen(html, sender, when) if style == "call_log" else Screen(html, None, None)


def _divider(words):
    return f"<div class=mid><small>{words}</small></div>"


def _day(at, older):
    ago = (NOW.date() - at.date()).days
    return ["Today", "Yesterday"][ago] if ago < 2 else at.strftime("%A" if ago < 4 else older)


def _number(random):
    digits = random.choice(["98", "70", "63", "81", "140"]) + str(random.randrange(10**8, 10**9))[1:]
    head, tail = digits[:5], digits[5:10]
    return random.choice([f"+91 {head} {tail}", f"+91{head}{tail}", f"0{head} {tail}"]), f"+91{head}{tail}"


def _header(random):
    header = "".join(random.choices(ascii_uppercase, k=6))
    if random.random() < 0.2:
        header = str(random.randrange(100000, 800000))
    return f"{random.choice(['AX', 'VM', 'JD', 'BZ', 'VK'])}-{header}{random.choice(['', '-P', '-S'])}", header


def _spam(random, spams):
    return random.choice(spams).format(
        brand=random.choice(_BRANDS),
        amount=random.randrange(5, 99) * 100,
        number=random.randrange(7 * 10**9, 10**10),
        day=f"{random.randrange(10, 21)}/12/2026",
    )
