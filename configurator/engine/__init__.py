"""Questions about a whole range. The rest of the program uses only the names here, and starts from `Engine`."""

from configurator.engine.blocks import Block
from configurator.engine.conditions import Condition, Wanted
from configurator.engine.domains import (
    RangeDomain,
    RangeValues,
    Unlisted,
    common,
    discrete_values,
    domain_of,
    domains_of,
    key_positions,
    runs_in,
    united,
    without,
)
from configurator.engine.explain.causes import Cause
from configurator.engine.facade import Engine
from configurator.engine.listings import Listing
from configurator.engine.overlay import Differences, Overlay
from configurator.engine.ranking import FigureOrder, ranked_blocks
from configurator.engine.ratings import Rating, SureMarks
from configurator.engine.tabulate.incremental import TableCache
from configurator.engine.texts import TextJoiner, TextPiece
from configurator.engine.value_changes import ValueChange, value_changes
from configurator.engine.variants import OptionCosts, Variants

__all__ = [
    "Block",
    "Cause",
    "Condition",
    "Differences",
    "Engine",
    "FigureOrder",
    "Listing",
    "OptionCosts",
    "Overlay",
    "RangeDomain",
    "RangeValues",
    "Rating",
    "SureMarks",
    "TableCache",
    "TextJoiner",
    "TextPiece",
    "Unlisted",
    "ValueChange",
    "Variants",
    "Wanted",
    "common",
    "discrete_values",
    "domain_of",
    "domains_of",
    "key_positions",
    "ranked_blocks",
    "runs_in",
    "united",
    "value_changes",
    "without",
]
