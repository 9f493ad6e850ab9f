"""Lists a random family, learns it, and expects the same codes and figures."""

import random

import pytest
from learning.lists import learn
from random_models.draw import DAYS
from random_models.generator import SEEDS, reference
from support import slow_after


def listed_codes(seed):
    """A code with a placeholder is no article."""
    for family in reference(seed, DAYS[0]).values():
        if codes := list(dict.fromkeys(each.code for each in family.valid if "<" not in each.code)):
            yield family, codes


@pytest.mark.parametrize("seed", slow_after(3, SEEDS))
def test_the_codes_of_a_random_family_come_back_from_its_list(seed):
    for _, codes in listed_codes(seed):
        result = learn(random.Random(seed).sample(codes, len(codes)), separator="none")
        assert result.report.set_aside == ()
        assert result.codes == sorted(codes)


@pytest.mark.parametrize("seed", slow_after(2, SEEDS))
def test_bare_numbers_come_back_with_their_columns(seed):
    chance = random.Random(seed)
    for family, codes in listed_codes(seed):
        variants = [family.printed_as(code) for code in codes]
        names = [option.name for option in family.family.options]
        rows = [
            [f"{100000 + at}", *(each.spelt.get(name, "") for name in names), f"{chance.randrange(1, 900) / 4} EUR"]
            for at, each in enumerate(variants)
        ]
        result = learn([["Article", *names, "Price"], *rows], column="Article", decimal="point")
        assert result.codes == [row[0] for row in rows]
        for row in chance.sample(rows, min(len(rows), 5)):
            assert result.catalogue.show(row[0]).data["price"].value == float(row[-1].split()[0])


@pytest.mark.parametrize("seed", slow_after(2, SEEDS))
def test_every_sale_of_a_random_family_is_valid_in_what_its_sample_teaches(seed):
    chance = random.Random(seed)
    for _, codes in listed_codes(seed):
        sales = chance.choices(codes, k=len(codes) // 2 + 1)
        result = learn(sales, separator="none", is_sample=True)
        assert set(sales) - {each.code for each in result.report.set_aside} <= set(result.codes)
