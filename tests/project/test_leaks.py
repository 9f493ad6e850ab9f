"""A catalogue that is discarded leaves nothing behind in memory."""

import gc

from support import PROJECT

import configurator
from configurator.engine import Variants
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.rules import Rule
from configurator.model.tables import Table

JOB = {"shaft1": 20, "shaft2": 25, "torque": 50}


def alive():
    gc.collect()
    gc.collect()  # What a weak dictionary held goes in the second round.
    return {id(thing) for thing in gc.get_objects() if type(thing) in (Family, Option, Rule, Table, Variants)}


def ask_everything(catalogue):
    for code in ("2/931.311/Ød20/Ød25", "2/931.311/20/26", "2/913.311/20/25", "2/931.311/19,05/25"):
        catalogue.show(code, JOB)
    catalogue.options("roba-dx", {"size": 2, "type": 343, "bore1": "19.05"})
    catalogue.select(JOB, "roba-dx")
    list(catalogue.enumerate("roba-dx", where="weight < 1 kg"))


def test_a_discarded_catalogue_is_freed():
    before = alive()
    catalogue = configurator.load(PROJECT)
    ask_everything(catalogue)
    assert alive() - before
    del catalogue
    assert alive() - before == set()
