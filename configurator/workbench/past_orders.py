"""Stores a list of past orders in the root, and finds those that a draft would break or change."""

import io
import json
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from configurator.authoring.diff.orders import order_changes
from configurator.catalogue import Catalogue
from configurator.errors import ConfiguratorError
from configurator.files import atomic
from configurator.files.edits import OWN_FOLDER
from configurator.library import Library
from configurator.orders.lists.order_list import OrderList
from configurator.results import ORDERABLE, BrokenOrder, ChangedOrder
from configurator.workbench.paths import own_folder

_FILE = "past-orders"


class PastOrders(NamedTuple):
    name: str
    column: str | None
    sheet: str | None
    encoding: str | None
    data: bytes

    def open(self, library: Library) -> OrderList:
        file = io.BytesIO(self.data)
        return Catalogue(library).order_list(
            file, self.name, column=self.column, sheet=self.sheet, encoding=self.encoding
        )


class OrdersEffect(NamedTuple):
    compared: int
    not_compared: int
    """Orders that the published rules refuse too are not compared."""
    notes: list[str]
    broken: list[BrokenOrder]
    changed: list[ChangedOrder]


def save(root: Path, orders: PastOrders) -> None:
    """The stored file is one line of JSON with the settings, followed by the list's own bytes."""
    *settings, data = orders
    atomic.write(own_folder(root) / _FILE, json.dumps(settings).encode() + b"\n" + data)


def delete(root: Path) -> None:
    if (root / OWN_FOLDER / _FILE).exists():
        atomic.remove(own_folder(root) / _FILE)


def load(root: Path) -> PastOrders | None:
    try:
        settings, _, data = (root / OWN_FOLDER / _FILE).read_bytes().partition(b"\n")
        name, column, sheet, encoding = json.loads(settings)
    except FileNotFoundError:
        return None
    except (OSError, ValueError, TypeError):
        raise ConfiguratorError("The list of past orders cannot be read. Choose it again.") from None
    return PastOrders(name, column, sheet, encoding, data)


def count_statuses(listed: OrderList) -> Counter[str]:
    return Counter(row.verdict.status for row in listed.rows(suggest=False) if row.verdict)


def effect_on(orders: PastOrders, published: Library, draft: Library) -> OrdersEffect:
    listed = orders.open(published)
    statuses = count_statuses(listed)
    compared = sum(statuses[status] for status in ORDERABLE)
    found = list(order_changes(listed, published, draft))
    broken = [each for each in found if isinstance(each, BrokenOrder)]
    changed = [each for each in found if isinstance(each, ChangedOrder)]
    return OrdersEffect(compared, statuses.total() - compared, list(listed.notes), broken, changed)
