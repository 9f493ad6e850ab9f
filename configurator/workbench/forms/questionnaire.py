"""Asks a form's questions. Each may depend on the answers before it, so the form is asked anew after each choice."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeVar

from configurator.errors import ConfiguratorError
from configurator.wording import LONGEST_QUOTE

T = TypeVar("T")
Control = Literal["menu", "text", "lines", "date"]


class FormField(NamedTuple):
    name: str
    label: str
    control: Control
    answer: str
    hint: str = ""
    is_required: bool = False
    choices: tuple[tuple[str, str], ...] = ()
    """Each has its key and its label."""


class Questionnaire:
    def __init__(self, answers: Mapping[str, str]) -> None:
        self.fields: list[FormField] = []
        self._answers = answers

    def choose(
        self, name: str, label: str, choices: Mapping[str, tuple[str, T]], default: str = "", hint: str = ""
    ) -> T:
        """`choices` maps keys to labels and results. An answer that is not among them gives way to the default."""
        if not choices:
            raise ConfiguratorError(f"This form does not fit here: there is no {label.lower()} that it can change.")
        key = next(each for each in (self._answers.get(name), default, *choices) if each in choices)
        assert key is not None
        shown = tuple((each, text) for each, (text, _) in choices.items())
        self.fields.append(FormField(name, label, "menu", key, hint, choices=shown))
        return choices[key][1]

    def text(
        self,
        name: str,
        label: str,
        hint: str = "",
        default: str = "",
        is_required: bool = True,
        control: Control = "text",
    ) -> str:
        typed = self._answers.get(name, default)
        answer = typed if control == "lines" else " ".join(typed.split())
        self.fields.append(FormField(name, label, control, answer, hint, is_required))
        return answer

    def require_answers(self) -> None:
        """A change must never rest on a default that stands in for a wrong answer."""
        for field in self.fields:
            given = self._answers.get(field.name, field.answer)
            if field.control == "menu" and given != field.answer:
                raise ConfiguratorError(f'"{given[:LONGEST_QUOTE]}" is not among the choices for "{field.label}".')
            if field.is_required and not field.answer.strip():
                raise ConfiguratorError(f'Fill in "{field.label}".')
