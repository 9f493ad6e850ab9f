"""Lists what may stand beside an order code without changing the order: courtesies, terms, dates and references.

No word here may deny, replace or describe a product, alone or with others. A missing word costs a needless question.
"""

import re
from functools import lru_cache

from configurator.orders.lists.prefilter import DATE_OR_ADDRESS
from configurator.orders.lists.vocabulary import CURRENCIES, PIECES, QUANTITY

_ENGLISH = """
    a about above advise again ahead all also an and any appreciate are article articles as asap at availability
    available be before below best by can code codes confirm confirmation could date dear deliver delivered delivery due
    earliest enquiry find following follows for forward from further good have hello help here hi i in inquiry is it
    item items kindly know last later latest lead let line ll look looking madam make many me morning much my need
    needed needs next of offer ok okay on open order ordered ordering orders our part parts per place please pls plus po
    position possible price prices pricing purchase quotation quote ref reference reorder request require required same
    send ship shipment shipping sir sirs soon spare spares stock subject supply team thank thanks the these this time to
    today tomorrow total until urgent urgently us usual very want we week weeks will within would you your
"""
_GERMAN = """
    ab alle am an anbieten anfrage angebot artikel auch auf auftrag auftragsbestätigung außerdem baldmöglichst bei
    benötige benötigen benötigt bestelle bestellen bestellnummer bestellt bestellung besten bestätigen bestätigung
    bieten bis bitte bitten brauche brauchen damen dank danke das dazu dem den der die dringend eilig eilt ein eine
    einen ersatzteil ersatzteile folgende folgenden folgendes frei für geehrte gemäß gerne guten hallo haus herren heute
    hiermit ich ihnen ihr ihre ihrem ihren im ist je laut liefern liefertermin lieferung lieferzeit mir morgen möchte
    möchten netto noch nächste nächsten offen positionen preis preise schicken schnellstmöglich sehr senden sie sind
    sofort sowie spätestens tag teile termin um und uns unser unsere vielen von voraus wie wieder wir woche zu zuletzt
    zum zur
"""
_OTHER_LANGUAGES = """
    alstublieft au aub avant bedankt bonjour buongiorno commande commandons consegna de des di du e el en entrega enviar
    envoyer envíen et favor favore graag gracias grazie hola il inviare je la le les levering livraison livrer merci
    necesitamos nous ordine ordiniamo para pedido plaît por pour prix s svp urgente veuillez voor votre vous wij y à
"""
_MONTHS = (
    r"jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|märz|apr(?:il)?|ma[iy]|jun[ei]?|jul[iy]?|aug(?:ust)?|sep(?:t|tember)?"
    r"|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?"
)
_DAYS = r"(?:mon|tues|wednes|thurs|fri)day|montag|dienstag|mittwoch|donnerstag|freitag|lundi|vendredi"
LABELS = (
    r"pos|position|item|line|order|po|ref|offer|quote|quotation|bestellung|auftrag|angebot|anfrage|commande|pedido|ordine"
    r"|kw|cw|week|woche|tel|fax|phone"
)
_NUMBER_SIGN = r"(?:(?:no|nr|number)\b|n°|\#)\.?"
_FIGURE = r"[0-9][0-9.,']{0,15}"

TRADE_TERMS = r"ex[ .-]*(?:works?|stock|vat|werk|lager)"
WORDS = frozenset(f"{_ENGLISH} {_GERMAN} {_OTHER_LANGUAGES}".split())
WORD_FORMS = re.compile(rf"{_MONTHS}|{_DAYS}|{CURRENCIES}|{PIECES}|{QUANTITY}|pos")
PRICE = re.compile(
    rf"(?ix) (?: [€$£@] | \b(?:{CURRENCIES}|price|preis)\b[:\s]* ) \s? {_FIGURE}"
    rf"| {_FIGURE}-?\s*(?:[€$£]|(?:{CURRENCIES})\b)"
)
FIGURES = re.compile(
    rf"""(?ix) {DATE_OR_ADDRESS.pattern.removeprefix("(?x)")} | \b[0-9]{{1,2}}:[0-9]{{2}}(?::[0-9]{{2}})?
    | {PRICE.pattern.removeprefix("(?ix)")}
    | \b(?:{LABELS})(?![^\W\d]) [\s.:-]* (?:{_NUMBER_SIGN}[\s:]*)? (?:[A-Z]{{1,4}}-?)? \+?[0-9][\w/.-]*
    | \b[0-9]{{1,2}} (?:st|nd|rd|th|\.)? \s? (?:{_MONTHS})\b (?:\.?\s20[0-9]{{2}})?
    | \b(?:{_MONTHS}) \.?\s [0-9]{{1,4}} (?:st|nd|rd|th)?\b (?:,\s20[0-9]{{2}})? | \b[0-9]{{1,2}}(?:st|nd|rd|th)\b
    | \b[0-9]{{1,2}} \s (?:(?:working\s)?days?|weeks?|tagen?|wochen?)\b
    | ^[\s>]*[0-9]{{1,3}}[.)](?=\s|$)"""
)
"""These numbers are neither quantities nor sizes: dates, prices, references, and the numbers of a list's items."""
BEFORE_ANY_TEXT = (
    r"\b(?:(?:deliver|ship)\ to|delivery\ address|lieferadresse|lieferanschrift|cost\ cent(?:re|er)|kostenstelle"
    r"|proje[ck]t|kommission|attn)\b"
)
"""A name or an address follows these, and no list could hold its words."""
PHRASES = re.compile(
    rf"""(?ix) \b(?: not\ urgent | nicht\ (?:eilig|dringend) | (?:would|we['’]d|i['’]d)\ like | in\ advance
    | see\ (?=[0-9]) | artikelnummer | sku | art\. | (?:part|article|item|order|artikel|art)[\ .-]*{_NUMBER_SIGN}
    | {TRADE_TERMS} )
    | {BEFORE_ANY_TEXT} [^,;.()]{{0,40}}
    | [0-9][0-9/.-]{{7,}} | 您好 | 你好 | 谢谢 | 请发货 | お願いします"""
)
GREETING = re.compile(
    r"(?i)\W*(?:dear|hello|hi|good \w+|sehr geehrte\w*|hallo|guten \w+|liebe\w?|bonjour|hola|buongiorno|beste|geachte)"
    r"(?: (?:and|und|(?-i:[A-ZÄÖÜ])[\w.-]*|sirs?|madam|all|team|zusammen)){0,4}\W*"
)
CLOSING = re.compile(
    r"(?i)--\s*|\W*(?:(?:with|kind|best|warm|many|yours|mit|freundlichen?|besten?|vielen?"
    r"|herzlichen?|and|und|&|bien) )*"
    r"(?:regards|wishes|thanks|thank you|sincerely|faithfully|cheers|gr[uü]e?(?:ß|ss)(?:en?)?|danke?|mfg|cordialement"
    r"|(?:cordiali |distinti )?saluti|(?:un )?saludos?|atentamente|met vriendelijke groet(?:en)?)"
    r"(?: (?:and|und|&) [\w ]{0,20}(?:regards|gr[uü]e?(?:ß|ss)e?))?(?:,(?: (?-i:[A-ZÄÖÜ])[\w.-]*){1,3})?\W*"
)
_TOKEN = re.compile(r"""\w+|[=-]>|[^\w\s.,;:!?()\[\]<>"“”„«»'‘’*•·|/&#=+\-–—€$£。，、：；！？（）]""")
_DITTO_MARKS = ('"', "”", "″", "〃")


@lru_cache(4096)
def doubtful_words(text: str) -> tuple[str, ...]:
    """Returns the words, numbers and signs of a text that are not known to be harmless."""
    if text in _DITTO_MARKS:
        return (text,)
    left = PHRASES.sub(" ", FIGURES.sub(" ", text)).lower()
    return tuple(word for word in _TOKEN.findall(left) if word not in WORDS and not WORD_FORMS.fullmatch(word))
