"""What a file leaves open, in a form that a page can ask and an argument can answer."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pmcore.errors import InputError


@dataclass(frozen=True)
class Question:
    argument: str
    """The argument of `read_records` that answers the question."""
    text: str
    options: Mapping[Any, str]
    """Each answer and the words for it. There are none where the answer is a date."""
    likeliest: Any
    key: str | None = None
    """The entry of that argument, where it is a mapping."""

    @property
    def name(self) -> str:
        return self.argument if self.key is None else f"{self.argument}-{self.key}"

    def answered(self, choices: Mapping[str, Any], answer: Any) -> dict[str, Any]:
        if self.key is not None:
            answer = {**choices.get(self.argument, {}), self.key: answer}
        return {**choices, self.argument: answer}


class UnclearError(InputError):
    """The file can be read in more than one way, and an argument of the reader settles it."""

    def __init__(self, message: str = "", *questions: Question) -> None:
        super().__init__(message)
        self.questions = questions
