"""What a reader says back: an error, a question, or a note of what it assumed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from catalog.readers.numbers import parse_number


class ReadError(ValueError):
    """A file that cannot be used. The message names the cause, for whoever brought the file."""


class Question(ReadError):
    """The file can be read in more than one way. Read it again with `answers[key]` set.

    `choices` maps each answer to the words shown for it. Without choices the answer is typed, in `unit`.
    On the command line the answer is the flag --KEY.
    """

    def __init__(self, key: str, text: str, choices: Mapping[str, str] | None = None, unit: str = "") -> None:
        super().__init__(text)
        self.key = key
        self.text = text
        self.choices = dict(choices or {})
        self.unit = unit


@dataclass
class Dialogue:
    """The answers given so far, and what a reading has to tell the user."""

    answers: Mapping[str, str] = field(default_factory=dict)
    # What changes the meaning of the figures, such as a filled gap.
    notes: list[str] = field(default_factory=list)
    # How the file was laid out, such as a totals row that was left out.
    remarks: list[str] = field(default_factory=list)
    # Each question that has an answer, given or assumed, so that a preview can offer to change it.
    settled: dict[str, tuple[Question, str]] = field(default_factory=dict)

    def given(self, key: str) -> str:
        return self.answers.get(key, "").strip()

    def choose(self, question: Question, assumed: str = "") -> str:
        """The user's choice, else the assumed one. With neither, the question is raised."""
        given = self.given(question.key)
        answer = given or assumed
        if answer not in question.choices:
            answer = next((choice for choice in question.choices if choice.lower() == answer.lower()), "")
        if not answer:
            raise _again(question, f"“{given[:40]}” is not one of the answers.") if given else question
        self.settled[question.key] = (question, answer)
        return answer

    def number(self, question: Question, low: float, high: float) -> float:
        """The number typed in answer. Without one, the question is raised."""
        given = self.given(question.key)
        if not given:
            raise question
        try:
            value = parse_number(given, question.unit)
        except ValueError as error:
            raise _again(question, str(error)) from None
        if not low <= value <= high:
            raise _again(question, f"Give a number from {low:g} to {high:,.0f}.")
        self.settled[question.key] = (question, given)
        return value

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)


def _again(question: Question, reason: str) -> Question:
    return Question(question.key, f"{reason} {question.text}", question.choices, question.unit)


def quoted(text: str) -> str:
    """A piece of the user's file, short enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[:41])
    return f"“{text[:40]}{'…' * (len(text) > 40)}”"


def listed(items: Iterable[object], most: int = 6) -> str:
    """Such as "2, 3 and 5"; a long list is cut short."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def lines_named(lines: Sequence[int]) -> str:
    return f"line{'s' * (len(lines) > 1)} {listed(lines)}"
