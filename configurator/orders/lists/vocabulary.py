"""Lists the words that offices put around their order codes, whatever the product.

If a word is missing here, a row is reported needlessly, but never passed over.
"""

import re

PIECES = (
    r"stk|stck|st[uü]e?ck|st|pcs?|pieces?|ea|units?|off|sets?|satz|pi[eè]ces?|pces?|piezas?|uds?|unidad(?:es)?"
    r"|pz|pezzi|stuks?|szt|ks|kpl|шт|件|个|個|개"
)
QUANTITY = (
    r"(?:order|req)?q(?:ty|nty|uantity)|q'ty|quant|(?:bestell|auftrags)?menge|anzahl|anz|st[uü]e?ckzahl|quantit[eéaà]|qt[eéaà]|cantidad"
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
_POSITION = r"pos|posn|position|posici[oó]n|item|line|zeile|lfd|nr|no|n°|№|序号?|序號|番号|번호"
_OTHER_COLUMNS = (
    r"(?:kurz|material)?text|descr\w*|beschreibung|benennung|name|notes?|notas?|remarks?|comments?|bemerkung(?:en)?"
    r"|\w*preis|price|prix|precio|prezzo|cost|amount|betrag|wert|value|sum|summe|total|discount|rabatt|currency"
    r"|units?|einheit|me|uom|\w*datum|date|\w*termin|delivery|due|customer|kunden?|client|supplier|lieferant|mail"
    r"|size|gr[oö]e?(?:ß|ss)e|status|old|new|alt|neu|alternative|commande|pedido|ordine|num|ean|备注|備考|客户"
)
_FILLERS = (
    r"manufacturers?|mfr|mfg|vendor|maker|open|each"
    r"|our|your|ihre?|unsere?|of|de|di|du|in|per|je|net|netto|gross|brutto|ordered|req|requested|mm|kg"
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
_ANY_HEADING = _one_of(_CODE, _POSITION, QUANTITY, PIECES, CURRENCIES, _OTHER_COLUMNS, _FILLERS)
_POSITION_HEADING = _one_of(_POSITION)
_QUANTITY_HEADING = _one_of(QUANTITY, r"st[uü]e?ck|stk|pcs|pieces|ordered")
_BESIDE_A_HEADING = _one_of(_FILLERS, PIECES, "order|bestell|customer|kunden?")
_TOTAL = _one_of(_TOTALS)
_IN_A_TOTAL = _one_of(_TOTALS, _WITH_TOTALS, PIECES, CURRENCIES)
_UNIT = _one_of("each", PIECES, CURRENCIES)
_TITLE = re.compile(
    r"(?i)\W*(?:purchase|order|bestell|auftrag|anfrage|[ei]nquiry|list|commande|pedido|ordine|заказ|订单|注文)"
)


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
    return _heads(cell, _QUANTITY_HEADING)


def heads_positions(cell: str) -> bool:
    return cell.strip() == "#" or _all_match(words_of(cell), _POSITION_HEADING)


def is_label(cell: str) -> bool:
    """A label is a cell such as `Customer:` above a list."""
    return cell.rstrip().endswith(":") or is_heading(cell)


def is_title(cell: str) -> bool:
    return _TITLE.match(cell) is not None


def names_a_total(text: str) -> bool:
    words = words_of(text)
    is_a_type = re.search(r"[^\W\d][-/]?[0-9]", text)
    return not is_a_type and any(map(_TOTAL.fullmatch, words)) and _all_match(words, _IN_A_TOTAL)


def has_only_units(text: str) -> bool:
    return all(map(_UNIT.fullmatch, words_of(text)))
