"""Questions about a whole range. The rest of the program uses only the names here, and starts from `Engine`."""

from configurator.engine.blocks import Block
from configurator.engine.conditions import Condition, Wanted
from configurator.engine.domains import Unlisted, domain_of, domains_of
from configurator.engine.explain.causes import Cause
from configurator.engine.facade import Engine
from configurator.engine.listings import Listing
from configurator.engine.overlay import Differences, Overlay
from configurator.engine.ratings import Rating
from configurator.engine.steps import Step
from configurator.engine.tabulate.incremental import EarlierWork
from configurator.engine.texts import Piece, TextJoiner
from configurator.engine.variant_pairs import Twins
from configurator.engine.variants import Variants

__all__ = [
    "Block",
    "Cause",
    "Condition",
    "Differences",
    "EarlierWork",
    "Engine",
    "Listing",
    "Overlay",
    "Piece",
    "Rating",
    "Step",
    "TextJoiner",
    "Twins",
    "Unlisted",
    "Variants",
    "Wanted",
    "domain_of",
    "domains_of",
]
