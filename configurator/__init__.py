"""A rules-engine product configurator. The names in `__all__` are the public interface; see docs/python.md."""

from configurator.catalogue import Catalogue, check, learn, load
from configurator.errors import BrokenRulesError, ConfiguratorError, Finding
from configurator.results import Bom, BomTotal, DataSheet, Diff, Options, Reason, Selection, Verdict

__all__ = [
    "Bom",
    "BomTotal",
    "BrokenRulesError",
    "Catalogue",
    "ConfiguratorError",
    "DataSheet",
    "Diff",
    "Finding",
    "Options",
    "Reason",
    "Selection",
    "Verdict",
    "check",
    "learn",
    "load",
]
