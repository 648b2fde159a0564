"""A transcript file, read into steps. Every line is checked before any is run."""

import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from ucc1909.adapters.textfiles import TextFileError, decode
from ucc1909.sandbox.transcripts import syntax
from ucc1909.sandbox.transcripts.directives import DIRECTIVES, Directive, Role
from ucc1909.sandbox.transcripts.stage import Stage

SUFFIX = ".dialog"
_LARGEST_FILE = 1 << 20
_LINE = re.compile(r"(<!|<|>|\S+)\s*(.*)", re.DOTALL)
# What a copy from a web page or a chat leaves around a line.
_UNSEEN = "\u200b\u200e\u200f\u2060\ufeff"


class UnusableError(Exception):
    """A transcript that cannot be run. The message has the file, the line and the cause."""


@dataclass(frozen=True, slots=True)
class Step:
    number: int
    text: str
    directive: Directive
    argument: str
    folder: Path

    def prepared(self, argument: str) -> Callable[[Stage], Awaitable[None]]:
        return (
            self.directive.read(argument, self.folder) if self.directive.reads_files else self.directive.read(argument)
        )

    async def run(self, stage: Stage) -> None:
        await self.prepared(await stage.filled(self.argument))(stage)


@dataclass(frozen=True, slots=True)
class Script:
    path: Path
    data: bytes
    steps: tuple[Step, ...]


def find(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    # Names that start with a dot are an editor's or an archiver's own.
    found = [each for each in path.rglob("[!.]*") if each.suffix.lower() == SUFFIX and not each.is_dir()]
    if not found:
        raise UnusableError(f"{path}: there is no *{SUFFIX} file in this folder")
    return sorted(found)


def read(path: Path, *, deployed: bool = False) -> Script:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise UnusableError(f"{path}: {error.strerror}") from None
    if len(data) > _LARGEST_FILE:
        raise UnusableError(f"{path}: a transcript may be 1 MB at most")
    return parse(path, data, deployed=deployed)


def parse(path: Path, data: bytes, *, deployed: bool = False) -> Script:
    try:
        lines = decode(data).split("\n")
    except TextFileError as error:
        raise UnusableError(f"{path}: {error}") from None
    steps: list[Step] = []
    faults, has_phone = [], False
    for number, line in enumerate(lines, start=1):
        text = line.strip().strip(_UNSEEN).strip()
        if not text or text.startswith("#"):
            continue
        try:
            step = _step(number, text, path.parent)
            had_phone, has_phone = has_phone, has_phone or step.directive.takes_up_phone
            _check(step, had_phone, deployed)
            steps.append(step)
        except ValueError as error:
            faults.append(f"{path}:{number}: {error}")
    if not faults and all(step.directive.role is Role.SET_UP for step in steps):
        faults.append(f"{path}:1: there is nothing to replay")
    if faults:
        raise UnusableError("\n".join(faults[:10]))
    return Script(path, data, tuple(steps))


def _step(number: int, text: str, folder: Path) -> Step:
    line = _LINE.fullmatch(text)
    assert line
    if not (directive := DIRECTIVES.get(line[1].lower())):
        near = get_close_matches(line[1].lower(), DIRECTIVES, n=1)
        hint = f"did you mean `{near[0]}`?" if near else f"a line starts with # or one of: {' '.join(DIRECTIVES)}"
        raise ValueError(f"unknown directive {line[1][:40]!r}; {hint}")
    return Step(number, text, directive, line[2], folder)


def _check(step: Step, has_phone: bool, deployed: bool) -> None:
    directive = step.directive
    argument = syntax.URN.sub("0" * 12, step.argument)
    if "{urn" in argument:
        raise ValueError("a URN is written as {urn}, {urn:1}, {urn:+919800000002} or {urn:+919800000002:1}")
    step.prepared(argument)
    if directive.needs_phone and not has_phone:
        raise ValueError("there is no phone yet; put `sms +91...` or `call +91...` before this line")
    if deployed and directive.controls:
        raise ValueError(f"`{directive.name}` needs control of the gateway's {directive.controls}, which --url has not")
