"""Writes small roots of several families, and asks them about parts."""

import io

from configurator.catalogue import check_files, from_files


def root(*families):
    """Each text starts with its family's id. Parts get a source, which is of no interest here."""
    texts = {text.split()[0]: text.replace(" ;", ' source "Sample"') for text in families}
    return {f"rules/{name}.rules": f"language 1.1 family {text}".encode() for name, text in texts.items()}


def findings(files):
    return [each.code for each in check_files(files)]


def lines(found):
    return [(line.level, line.code or line.label, line.quantity, line.unit) for line in found.bom]


def total(files, rows, **more):
    catalogue = from_files(files)
    return catalogue.bom_total(catalogue.order_list(io.BytesIO(f"Code;Qty\n{rows}".encode()), "orders.csv"), **more)


def price(files, code, day=None):
    return from_files(files).on(day).show(code).data["price"].text
