"""After a form, a random root still compiles, and its range has changed just as the form says."""

import random

import pytest
from random_models.draw import DAYS
from random_models.generator import random_root
from random_models.writing import files_of

from configurator import Catalogue
from configurator.compiler.loading.sources import Sources
from configurator.compiler.roots import Root
from configurator.library import Library
from configurator.workbench.forms.everyday import ask_form
from configurator.workbench.forms.preview import Preview
from configurator.workbench.forms.questionnaire import Questionnaire
from configurator.workbench.forms.subjects import RootSource

pytestmark = pytest.mark.slow
SEEDS = range(6)


class Trial:
    def __init__(self, seed, fits):
        self.files = files_of(random_root(seed))
        self.root = RootSource(Sources(self.files), Library(Root.open(self.files)))
        chance = random.Random(seed)
        options = [each for family in self.root.families.values() for each in family.options.values()]
        self.option = chance.choice([each for each in options if fits(each) and len(each.values) > 1])
        self.family = self.option.family.id
        self.value = chance.choice(self.option.values)
        self.key = self.option.numeral(self.value) if self.option.is_number else self.value

    def apply(self, form, **answers):
        ask = Questionnaire({"form": form, "family": self.family, "option": self.option.names[0]} | answers)
        plan = ask_form(ask, self.root, "")
        ask.require_answers()
        return Library(Root.open({**self.files, **Preview(plan()).changes}))

    def codes(self, library, day, choices=None):
        return set(Catalogue(library).on(day).enumerate(self.family, choices))

    def before(self, day):
        return self.codes(self.root.library, day)

    def others(self, day):
        """The codes that do not have the value on any side."""
        choices = [{name: self.option.model.as_choice(self.value)} for name in self.option.names]
        return self.before(day).difference(*(self.codes(self.root.library, day, each) for each in choices))


@pytest.mark.parametrize("seed", SEEDS)
def test_removing_takes_away_just_the_variants_with_the_value(seed):
    trial = Trial(seed, lambda option: not option.is_set)
    after = trial.apply("remove_value", value=trial.key)
    for day in DAYS:
        assert trial.codes(after, day) == trial.others(day)


@pytest.mark.parametrize("seed", SEEDS)
def test_ending_takes_them_away_from_the_next_day(seed):
    trial = Trial(seed, lambda option: not (option.statement.offers or option.is_set))
    after = trial.apply("end_value", value=trial.key, day=str(DAYS[0]))
    assert trial.codes(after, DAYS[0]) == trial.before(DAYS[0])
    for day in DAYS[1:]:
        assert trial.codes(after, day) == trial.others(day)


@pytest.mark.parametrize("seed", SEEDS)
def test_after_renaming_each_old_code_means_the_same_variant(seed):
    def has_letters(option):
        return not (option.is_number or option.is_set or option.kind.is_yes_no or option.model.nothing)

    trial = Trial(seed, has_letters)
    after = Catalogue(
        trial.apply("rename_value", value=trial.key, letters="77" if trial.option.kind.is_numerals else "QQ")
    )
    for day in DAYS:
        old, new = Catalogue(trial.root.library).on(day), after.on(day)
        codes = [code for code in old.enumerate(trial.family) if "<" not in code]
        assert {new.validate(code).code for code in codes} == {
            code for code in new.enumerate(trial.family) if "<" not in code
        }


@pytest.mark.parametrize("seed", SEEDS)
def test_a_new_option_doubles_the_range_and_keeps_each_code(seed):
    trial = Trial(seed, bool)
    after = Catalogue(trial.apply("add_option", label="Wrapping", values="QA Plain\nQB Fancy"))
    for day in DAYS:
        old, new = Catalogue(trial.root.library).on(day), after.on(day)
        assert set(old.enumerate(trial.family)) <= set(new.enumerate(trial.family))
        assert new.count(trial.family) == 2 * old.count(trial.family)
