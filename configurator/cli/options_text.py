"""Formats the answers of `options` and `why` as lines of text."""

from collections.abc import Iterator, Mapping, Sequence

from configurator import Options
from configurator.results import Field, Run, Why, WhyNot
from configurator.wording import counted, runs, series

_MOST_RUNS_SHOWN = 20


def option_lines(found: Options, fields: list[Field]) -> Iterator[str]:
    yield from _summary_lines(found)
    if found.status == "invalid":
        return
    for field in fields:
        if field.values or field.text or field.name in found.on_request or found.ranges.get(field.name):
            yield from _field_lines(field, found)
    for name, each in found.figures.items():
        yield f"\n{_with_meaning(name, each.label)}"
        ends = (("least:   ", each.least), ("greatest:", each.greatest))
        yield from [f"  {word}    {end.text}, for {end.code}" for word, end in ends if end] or ["  no figure"]


def _summary_lines(found: Options) -> Iterator[str]:
    yield _count_line(found)
    if found.article:
        yield f"Article number: {found.article}"
    if found.conflict:
        standing = "Only on request" if found.status == "on_request" else "In conflict"
        yield f"{standing}: {_cause(found.conflict)}"
        for reason in found.conflict.rules:
            yield f"  - {reason.message}"
    if found.repair and found.repair.give_up:
        yield f"The smallest change: {found.repair.message}"
        if found.repair.warning:
            yield found.repair.warning


def _count_line(found: Options) -> str:
    if found.count is None:
        return "There are valid variants, but too many options are tied together to count them."
    variants = counted(found.count, "valid variant")
    if found.count_with_on_request is None:
        return f"{variants}; those on request cannot be counted"
    on_request = found.count_with_on_request - found.count
    return f"{variants}, and {on_request} on request" if on_request else variants


def why_lines(found: Why) -> Iterator[str]:
    if found.possible:
        yield found.message
        return
    yield f"Ruled out by {_cause(found)}."
    yield found.message
    for reason in found.rules:
        place = f"{reason.file}, line {reason.line}"
        yield f"  - {reason.message} [{'; '.join(filter(None, [reason.rule, reason.source, place]))}]"


def _field_lines(field: Field, found: Options) -> Iterator[str]:
    yield f"\n{_with_meaning(field.name, field.label)}{'' if field.in_code else ', not in the code'}"
    if field.text:
        yield f"  free text:   {found.settled.get(field.name) or field.text.description}"
        return
    if field.steps or (field.name in found.ranges and not field.values):
        yield from _range_lines(field, found)
        return
    if valid := found.options.get(field.name):
        yield f"  open:        {_format_values(field, valid)}"
    if field.name in found.defaults:
        yield f"  default:     {_format_values(field, [found.defaults[field.name]])}"
    if on_request := found.on_request.get(field.name):
        yield f"  on request:  {_format_values(field, on_request)}"
    ruled_out = found.ruled_out.get(field.name, {})
    for cause, values in _values_by_cause(ruled_out).items():
        yield f"  ruled out:   {_format_values(field, values)}, by {cause}"
        yield f"               {ruled_out[values[0]].message}"


def _range_lines(field: Field, found: Options) -> Iterator[str]:
    valid, on_request = found.valid_ranges.get(field.name, []), found.on_request_ranges.get(field.name, [])
    # The words are for doing without the option.
    words = list(filter(_is_a_word, found.options.get(field.name, ())))
    if words or valid:
        yield f"  open:        {_format_runs(field, valid, words)}"
    if field.name in found.defaults:
        yield f"  default:     {_format_runs(field, [(found.defaults[field.name],) * 2])}"
    if on_request:
        yield f"  on request:  {_format_runs(field, on_request)}"
    for each in found.ruled_out_ranges.get(field.name, ()):
        yield f"  ruled out:   {_format_runs(field, each.ranges)}, by {_cause(each.reason)}"
        yield f"               {each.reason.message}"
    for value, why in found.ruled_out.get(field.name, {}).items():
        if _is_a_word(value):
            yield f"  ruled out:   {value}, by {_cause(why)}"
            yield f"               {why.message}"


def _format_runs(field: Field, ends: Sequence[Run], words: Sequence[str] = ()) -> str:
    texts = [_format_run(first, last) for first, last in ends[:_MOST_RUNS_SHOWN]]
    if texts:
        texts[-1] = f"{texts[-1]} {field.unit}".strip()
    more = f" and {len(ends) - len(texts)} more" if len(ends) > len(texts) else ""
    return ", ".join([*words, *texts]) + more


def _format_run(first: str | None, last: str | None) -> str:
    if first is None:
        return "any number of" if last is None else f"up to {last}"
    if last is None:
        return f"from {first}"
    return first if first == last else f"{first} to {last}"


def _values_by_cause(ruled_out: Mapping[str, WhyNot]) -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for value, why in ruled_out.items():
        grouped.setdefault(_cause(why), []).append(value)
    return grouped


def _cause(why: Why | WhyNot) -> str:
    """Names what rules a value out, as in `size=2 and the rule length-range`."""
    causes = [f"{name}={value}" for name, value in why.choices.items()]
    rules = dict.fromkeys(reason.rule for reason in why.rules)
    noun = "rule" if len(rules) == 1 else "rules"
    return series([*causes, f"the {noun} {', '.join(rules)}"], most=len(causes) + 1)


def _format_values(field: Field, values: list[str]) -> str:
    """Lists measures as ranges with their unit, and other values each with its meaning."""
    if not field.unit:
        return ", ".join(_with_meaning(value, field.values.get(value, value)) for value in values)
    words = list(filter(_is_a_word, values))
    numbers = [value for value in values if value not in words]
    return ", ".join([*words, _format_measures(field, numbers)] if numbers else words)


def _format_measures(field: Field, numbers: list[str]) -> str:
    """Lists numbers as ranges, which leave out the default. Where unit prefixes differ, each number has its own."""
    in_order = [value for value in field.values if value != field.default]
    if all(field.values.get(value, value).startswith(value) for value in numbers):
        return f"{runs(numbers, in_order, str, ranges=True)} {field.unit}"
    return runs(numbers, in_order, lambda value: field.values.get(value, f"{value} {field.unit}"), ranges=True)


def _is_a_word(value: str) -> bool:
    return bool(value.strip("0123456789.-/"))


def _with_meaning(name: str, meaning: str) -> str:
    return name if meaning == name else f"{name} ({meaning})"
