"""What a customer waits for on a large model: the first count, each click, and each reason."""

import random
from typing import NamedTuple

import dimacs_to_rules
import peers
import sat_peer
import synthetic
import xcsp_to_rules
from measuring import COMMAND, agree, heading, in_turns, process, report, root_flags

import configurator
from configurator.files.roots import SHIPPED

_QUESTIONS = 20
_CHOICES = 3


class Loaded(NamedTuple):
    name: str
    catalogue: configurator.Catalogue
    values: dict[str, list[str]]
    """All of each option."""

    @property
    def has_a_tree(self):
        """Without one a count is remembered, so a question that is asked again shows nothing."""
        return not self.catalogue._library.runtime(self.name).engine.valid().culprits

    def options(self, choices, **flags):
        return self.catalogue.options(self.name, choices, **flags)


def measure(folder, paths):
    heading("Configuring")
    _clicks(_loaded(SHIPPED, "roba-es"))
    if not paths:
        _model(folder, "made-up", xcsp_to_rules.as_files(synthetic.car_like(), "made-up"))
    for path in paths:
        if path.suffix == ".xml":
            _model(folder, path.stem, xcsp_to_rules.as_files(xcsp_to_rules.read_xcsp(path), path.stem))
        else:
            cnf = dimacs_to_rules.read_dimacs(path)
            _model(folder, path.stem, dimacs_to_rules.as_files(cnf, path.stem), sat_peer.OfClauses(cnf))


def _loaded(root, name):
    catalogue = configurator.load(root)
    return Loaded(name, catalogue, {field.name: list(field.values) for field in catalogue.fields(name)})


def _model(folder, name, files, peer=None):
    first = process([*COMMAND, "count", name, *root_flags(folder / name, files)])
    model = _loaded(folder / name, name)
    agree(name, first.start, str(model.catalogue.count(name)))
    report(f"{name}: first `count`, from its files", first)
    _open_values(model, peer or sat_peer.OfTables(peers.solved_model(peers.runtime_of(folder / name, name))))
    _clicks(model)


def _a_choice(model, choices, chance):
    live = {name: values for name, values in model.options(choices, explain=False).options.items() if len(values) > 1}
    if not live:
        return {}
    name = chance.choice(sorted(live))
    return {name: chance.choice(live[name])}


def _open_values(model, peer):
    chance = random.Random(1)
    asked = [pair for _ in range(_QUESTIONS) for pair in _a_choice(model, {}, chance).items()]
    (ours, found), (theirs, expected) = in_turns(
        lambda: [model.options({name: value}, explain=False).options for name, value in asked],
        lambda: [peer.open_values(name, model.values[name].index(value)) for name, value in asked],
        repeat=5 if model.has_a_tree else 1,
    )
    as_positions = [
        {(name, model.values[name].index(value)) for name in each for value in each[name]} for each in found
    ]
    agree(model.name, as_positions, expected)
    report(f"{model.name}: open values and count", ours / len(asked), "a SAT solver, no count", theirs / len(asked))


def _clicks(model):
    chance = random.Random(2)
    states = [_some_choices(model, chance) for _ in range(_QUESTIONS)]
    excluded = [(choices, *chance.choice(found)) for choices in states if (found := _excluded(model, choices))]
    model.catalogue.why(model.name, *excluded[0][1:])
    (plain, _), (click, _), (why, reasons) = in_turns(
        lambda: [model.options(choices, explain=False) for choices in states],
        lambda: [model.options(choices, alternatives=True, reasons_for=[]) for choices in states],
        lambda: [model.catalogue.why(model.name, name, value, choices) for choices, name, value in excluded],
    )
    agree(model.name, all(each.rules for each in reasons), True)
    if not model.has_a_tree:
        report(f"{model.name}: one `why`", why / len(excluded))
        return
    plain /= len(states)
    report(f"{model.name}: what a click asks", click / len(states), "open values and count", plain)
    report(f"{model.name}: one `why`", why / len(excluded), "the same", plain)


def _some_choices(model, chance):
    choices = {}
    for _ in range(_CHOICES):
        choices |= _a_choice(model, choices, chance)
    return choices


def _excluded(model, choices):
    found = model.options(choices, explain=False)
    offered = {name: {*values, *found.on_request.get(name, ())} for name, values in found.options.items()}
    unchosen = [name for name in offered if name not in choices]
    return [(name, value) for name in unchosen for value in model.values[name] if value not in offered[name]]
