"""Lists the words that offices put around their order codes, whatever the product.

A word here only spares a question. If one is missing, a row or a column is reported needlessly, but never passed over.
"""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

PIECES = (
    r"stk|stck|st[uü]e?ck|st|pcs?|pieces?|ea|units?|off|sets?|satz|pi[eè]ces?|pces?|piezas?|uds?|unidad(?:es)?"
    r"|adet|pz|pzas?|pezz[io]|stuks?|szt|ks|kos|kom|db|buc|kpl|unit[eé]s?|each|mal|шт|件|个|個|개"
)
PAIRS = r"pairs?|prs?|paare?|paires?|pares|pai[oa]"
DOZENS = r"dozens?|doz|dzn?|dutzend|dtzd?|douzaines?|docenas?|dozzin[ae]|dozijn"
METRES = r"m|met(?:er|re)[ns]?|mètres?|metr[oi]s?|mtrs?|lfm|lm|м|米"
REQUESTS = r"send|ship|supply|need|require|(?:send|ship) (?:us|me)|brauchen?|benötigen?|(?:senden|liefern) sie(?: uns)?"
_OTHER_UNITS = r"box(?:es)?|cartons?|kartons?|packs?|packung(?:en)?|pal+et+e?[sn]?|roll(?:s|en?)?|bags?|vp?e|kg|g|l|t"
QUANTITY = (
    r"(?:order|req)?q(?:ty|nty|uantity)|q'ty|quant|(?:bestell|auftrags)?menge|count|st[uü]e?ckz"
    r"|qt[yé]e?s|qta|q\.t[aà]|nombre|hoeveelheid|mængde|mängd|po[cč]et|koli[cč]ina|cantitate"
    r"|anzahl|anz|st[uü]e?ckzahl|quantit[eéaà]|qt[eéaà]|cantidad"
    r"|cant|quantidade|qtde?|aantal|antal|antall|ilo[sś][cć]|mno[zž]stv[ií]|mennyis[eé]g|määrä|adet|miktar"
    r"|количество|кол-во|ποσότητα|数量|數量|수량"
)
CURRENCIES = r"eur|euro|usd|gbp|chf|pln|czk|sek|dkk|nok|jpy|cny|rub"
_CODE = (
    r"(?:hersteller|lieferanten|kunden)?"
    r"(?:order|bestell|artikel|article|item|part|teile?|sach|materi[ae]l|mat|art|produ[ck]t|typen?|catalog(?:ue)?)?"
    r"(?:codes?|nummer|number|nr|no|bezeichnung|id)?"
    r"|c[oó]d(?:igo|ice)?|k[oó]de?|sku|mpn|pn|p/n|r[eé]f(?:[eé]rence|erenz|erencia)?|art[ií]c[ou]lo|produit|producto"
    r"|prodotto|tipo|d[eé]signation|model|код|артикул|κωδικός|型号|型號|型番|品番|编号|代码|订货号|コード|코드|품번"
)
_PLAIN_POSITION = r"po[sz]|posn|position|posici[oó]n|posizione|line|ligne|l[ií]nea|riga|regel|zeile|lfd|lp|序号?|序號"
_POSITION = rf"{_PLAIN_POSITION}|item|nr|no|n°|№|番号|번호"
_REMARKS = (
    r"not[ae]s?|remarks?|comments?|\w*merkung(?:en)?|hinweise?|kommentar|remarques?|commentaires?|observa\w+|status"
    r"|opmerking(?:en)?|uwagi|примечание|备注|備考"
)
_NAMES = (
    r"(?:kurz|material|artikel)?text|descr\w*|desc|\w*beschreibung|\w*bezeichnung|benennung|d[eé]signa\w+|libellé"
    r"|omschrijving|opis|nazwa|n[aá]zev|наименование|\w*name|customer|kunden?\w*|cliente?|supplier|lieferant|vendor"
    r"|manufacturers?|mfr|mfg|maker|hersteller|mail|proje[ck]t|kommission|kostenstelle|address|adresse|名称|品名|客户"
)
_FIGURES = (
    r"\w*preis|prices?|prix|pu|precio|prezzo|preço|prijs|pris|cena|цена|costs?|betrag|\w*wert|montant|importe?|importo"
    r"|discount|rabatt|currency|währung|\w*datum|dat[ea]|fecha|\w*termin|kw|weight|gewicht|ean|gtin"
    r"|单价|単価|价格|金额|金額"
)
_UNIT_HEADINGS = r"units?|(?:mengen|bestell)?einheit|einh|b?me|uom|um|unit[eéà]|unidad|eenheid|enhet|jm|ед|单位|単位"
_OTHER_COLUMNS = (
    r"amount|value|sum|summe|total|delivery|size|gr[oö]e?(?:ß|ss)e|old|new|alt|neu|alternative|commande|pedido|ordine"
    r"|num|ht|ttc|due|week|woche"
)
_FILLERS = (
    r"open|our|your|ihre?|unsere?|of|de|di|du|in|net|netto|gross|brutto|ordered|req|requested|required|bestellte?"
    r"|command[eé]es?|pedida|ordinata|besteld"
)
_TOTALS = (
    r"(?:sub|zwischen|gesamt|end|netto|brutto)?(?:totals?|summe|sum|betrag)|gesamt(?:wert|preis|menge)?|insgesamt"
    r"|[uü]bertrag|mwst|ust|vat|tax|tva|iva|btw|totale|totaal|totalt|somme|suma|summa|razem|celkem|toplam|netto|brutto"
    r"|records?|rows?|s[aä]tze|datens[aä]tze|zeilen|positionen|итого|всего|合计|合計|小计|小計|总计|합계"
)
_WITH_TOTALS = (
    r"grand|sub|sous|net|gross|amount|value|order|incl|excl|inkl|exkl|zzgl|ht|ttc|selected|affected|items?|anzahl"
    r"|qty|quantity|menge|price|general"
)
_WORD = re.compile(r"(?i)\bp/n\b|q'ty|[^\W\d_]+(?:-во)?°?|№")


def _one_of(*lists: str) -> re.Pattern[str]:
    return re.compile("|".join(lists), re.IGNORECASE)


_CODE_HEADING = _one_of(_CODE)
_ANY_HEADING = _one_of(
    *(_CODE, _POSITION, QUANTITY, _REMARKS, _NAMES, _FIGURES, _UNIT_HEADINGS, _OTHER_COLUMNS),
    *(PIECES, METRES, CURRENCIES, _FILLERS, "per|je|mm|kg"),
)
_POSITION_HEADING = _one_of(_POSITION)
_QUANTITY_WORD = _one_of(QUANTITY)
_QUANTITY_HEADING = _one_of(QUANTITY, r"st[uü]e?ck|stk|pcs|pieces|ordered")
_LIKE_A_QUANTITY = _one_of(rf"\w*(?:{QUANTITY})", r"\w*(?:qty|menge)\w*", "st[uü]e?ck|stk|pcs|pieces|ordered|bestellt")
_BESIDE_A_HEADING = _one_of(_FILLERS, PIECES, "order|bestell|customer|kunden?|manufacturers?|mfr|mfg|vendor|maker")
_REMARK_HEADING = _one_of(_REMARKS)
_NAME_HEADING = _one_of(_NAMES, _CODE)
_FIGURE_HEADING = _one_of(_FIGURES, CURRENCIES)
_PLAIN_POSITION_HEADING = _one_of(_PLAIN_POSITION)
_UNIT_HEADING = _one_of(_UNIT_HEADINGS)
_OTHER_UNIT = _one_of(_OTHER_UNITS)
_TOTAL = _one_of(_TOTALS)
_IN_A_TOTAL = _one_of(_TOTALS, _WITH_TOTALS, PIECES, CURRENCIES)
_UNIT = _one_of(PIECES, CURRENCIES)
_TITLE = re.compile(
    r"(?i)\W*(?:purchase|order|bestell|auftrag|anfrage|[ei]nquiry|list|commande|pedido|ordine|заказ|订单|注文)"
)


class UnitSize(NamedTuple):
    factor: int | Fraction
    """One of the unit is this many pieces, or this many metres."""
    is_length: bool = False


_UNIT_SIZES = {
    _one_of(PIECES, "[x×*]|"): UnitSize(1),
    _one_of(PAIRS): UnitSize(2),
    _one_of(DOZENS): UnitSize(12),
    _one_of(METRES): UnitSize(1, True),
    _one_of("km"): UnitSize(1000, True),
    _one_of("cm"): UnitSize(Fraction("0.01"), True),
    _one_of("mm"): UnitSize(Fraction("0.001"), True),
    _one_of("inch(?:es)?|zoll"): UnitSize(Fraction("0.0254"), True),
    _one_of("ft|foot|feet"): UnitSize(Fraction("0.3048"), True),
    _one_of("yds?|yards?"): UnitSize(Fraction("0.9144"), True),
}


@lru_cache(256)
def unit_size(unit: str) -> UnitSize | None:
    """Returns `None` for a unit that is not understood. No unit at all means pieces."""
    return next((size for words, size in _UNIT_SIZES.items() if words.fullmatch(unit.strip().rstrip("."))), None)


def is_unit(word: str) -> bool:
    """This is also true of a box or a kilogram, which cannot be converted."""
    return word.lower() not in ("", "x") and bool(unit_size(word) or _OTHER_UNIT.fullmatch(word))


def words_of(text: str) -> list[str]:
    return _WORD.findall(text)


def _all_match(words: list[str], known: re.Pattern[str]) -> bool:
    return bool(words) and all(map(known.fullmatch, words))


def is_heading(cell: str) -> bool:
    """A heading has only words that head a column, and at most a column's number, as in `Code 2`."""
    has_numbers = re.search(r"[0-9]{2}|^\W*[0-9]", cell)
    return cell.strip() == "#" or (not has_numbers and _all_match(words_of(cell), _ANY_HEADING))


def _heads(cell: str, known: re.Pattern[str]) -> bool:
    words = words_of(cell)
    return any(map(known.fullmatch, words)) and all(known.fullmatch(w) or _BESIDE_A_HEADING.fullmatch(w) for w in words)


def heads_codes(cell: str) -> bool:
    is_only_a_number = heads_positions(cell) and cell.strip().lower() != "item"
    return is_heading(cell) and _heads(cell, _CODE_HEADING) and not is_only_a_number


def heads_quantities(cell: str) -> bool:
    """Tells whether every word of the heading is known, as in `Order qty (m)`. `Qty per box` says too much."""
    words = [word for word in words_of(cell) if _QUANTITY_HEADING.fullmatch(word) or not is_unit(word)]
    return not re.search("[0-9/]", cell) and _heads(" ".join(words), _QUANTITY_HEADING)


def _has_word(cell: str, known: re.Pattern[str]) -> bool:
    return any(map(known.fullmatch, words_of(cell)))


def mentions_quantities(cell: str) -> bool:
    return _has_word(cell, _LIKE_A_QUANTITY) and not heads_other_figures(cell)


def heads_other_figures(cell: str) -> bool:
    """Prices, dates, weights and positions are no quantities. `Qty to date` and `Pieces per line` are."""
    if _has_word(cell, _FIGURE_HEADING) or "€" in cell:
        return not _has_word(cell, _QUANTITY_WORD)
    return _has_word(cell, _PLAIN_POSITION_HEADING) and not _has_word(cell, _LIKE_A_QUANTITY)


def heads_remarks(cell: str) -> bool:
    return _has_word(cell, _REMARK_HEADING)


def heads_names(cell: str) -> bool:
    """Such a column names or describes something: the article, the customer, the project."""
    return _has_word(cell, _NAME_HEADING) and not heads_remarks(cell)


def heads_units(cell: str) -> bool:
    return _has_word(cell, _UNIT_HEADING) and not heads_other_figures(cell)


def heads_positions(cell: str) -> bool:
    return cell.strip() == "#" or _all_match(words_of(cell), _POSITION_HEADING)


def is_label(cell: str) -> bool:
    """A label is a cell such as `Customer:` above a list."""
    return cell.rstrip().endswith(":") or is_heading(cell)


def is_title(cell: str) -> bool:
    return _TITLE.match(cell) is not None


def names_a_total(text: str) -> bool:
    words = words_of(text)
    are_of_a_total = _all_match(words, _IN_A_TOTAL) and any(map(_TOTAL.fullmatch, words))
    return are_of_a_total and not re.search(r"[^\W\d][-/]?[0-9]", text)


def has_only_units(text: str) -> bool:
    return all(map(_UNIT.fullmatch, words_of(text)))
