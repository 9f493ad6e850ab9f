"""In a mail, only what is known to be harmless leaves an order plainly valid. The mails here are made up."""

import io
import random
from email.message import EmailMessage

import pytest

DX, HUB, BELLOWS = "2/931.311/20/25", "GSP 30 MF 12", "GSP 30 S"
COUPLING = f"{HUB} + {BELLOWS} + GSP 30 MF 24"


def listed(catalogue, text, find=True, **flags):
    return catalogue.order_list(io.BytesIO(text.encode()), "mail.txt", find=find, **flags)


def found(catalogue, text, **flags):
    rows = listed(catalogue, text, **flags).rows(suggest=False)
    return [(row.verdict.input, row.verdict.status, row.quantity) for row in rows if row.verdict]


def statuses(catalogue, text):
    return [status for _, status, _ in found(catalogue, text)]


@pytest.mark.parametrize(
    "mail",
    [
        "Dear Sirs,\n\nplease send 4x {} by Friday.\nPlease confirm the delivery date.\n\n"
        "Kind regards\nPurchasing\nWorks 2",
        "Sehr geehrte Damen und Herren,\n\nwir bestellen:\n4 Stück {}\n\nLiefertermin KW 12.\n\n"
        "Mit freundlichen Grüßen\nEinkauf",
        "Bonjour,\nmerci de nous livrer 4 pièces {}.\nCordialement\nService achats",
        "From: buyer@customer.example\nSent: Monday\nSubject: Spares for the press: {}\n\nPlease send 4 {}.",
        "Our order no. 4711:\n- 2 pairs {}\nDeliver to Works 2",
    ],
)
def test_an_ordinary_mail_is_valid(shipped, mail):
    assert found(shipped, mail.replace("{}", HUB)) == [(HUB, "valid", 4)]


@pytest.mark.parametrize(
    ("mail", "expected"),
    [
        ("4x {}\n2x {}\n\nKaikki ruostumatonta terästä.", "??"),
        ("Zrušte prosím tuto objednávku.\n\n4x {}\n2x {}", "??"),
        ("4x {}\n2x {}\nall in blue", "??"),
        ("4x {}\n   in blue\n2x {}", "?v"),
        ("4x {}\n\nOn hold:\n2x {}", "v?"),
        ("Please hold 4x {},\n2x {}", "??"),
        ("4x {}\n2x {}\n\nRegards\nPurchasing\n\nPS: all in blue", "??"),
        ("4x {}\n2x {}\n\nPlease make it 6.", "??"),
        ("4x {} ❌\n2x {}", "?v"),
        ("4x {} +\n\n2x {}", "?v"),
        ("4x {}\n\nOn Monday, the buyer wrote:\n> 2x {}\n> in blue", "v?"),
        ("4x {}\nRegards\n-----Original Message-----\nSubject: x\n\n2x {}", "v?"),
        ("4x {}\nThanks\n\nLähettäjä: a@b.example\nLähetetty: 1.3.2027\nAihe: x\n\n2x {}", "v?"),
        ("4x {}\n2x {} " + " " * 100_000 + "not", "v?"),
    ],
    ids=range(14),
)
def test_how_far_a_doubt_reaches(shipped, mail, expected):
    assert statuses(shipped, mail.replace("{}", HUB)) == [{"v": "valid", "?": "on_request"}[each] for each in expected]


def test_a_word_that_is_on_no_list_never_leaves_an_order_valid(shipped):
    lines = ["Hello,", "", "we would like to order:", f"4x {DX} by Friday", "", "Please confirm."]
    for seed in range(40):
        chance = random.Random(seed)
        words = " \n ".join(lines).split(" ")
        words.insert(chance.randint(1, len(words)), "".join(chance.choices("bcdfghjklmnpqrstvwz", k=6)))
        assert "valid" not in statuses(shipped, " ".join(words).replace(" \n ", "\n")), words


def test_quoted_history_is_in_no_sum(shipped):
    mail = f"Please make it 6x {HUB}.\n\n> Please send 4x {HUB}."
    assert [line.quantity for line in shipped.bom_total(listed(shipped, mail)).bom] == [6]


@pytest.mark.parametrize("line", ["50 {}", "Lähettäkää viisi {}", "3 boxes {}", "1\t{}\t8", "{}\n\nfive of each"])
def test_an_order_does_not_count_once_beside_what_may_be_its_quantity(shipped, line):
    total = shipped.bom_total(listed(shipped, line.format(HUB)))
    assert (total.bom, "--quantity" in total.named[0].verdict.notes[0].message) == ((), True)


def test_the_quantity_column_of_a_text_can_be_named(shipped):
    assert found(shipped, f"50 {HUB}\n7 {DX}", quantity="1") == [(HUB, "valid", 50), (DX, "valid", 7)]
    assert found(shipped, f"1\t{HUB}\t8", quantity="C") == [(HUB, "valid", 8)]


@pytest.mark.parametrize(
    ("mail", "code", "status"),
    [
        (f"4x {HUB} + {BELLOWS} + GSP 38 MF 24.", f"{HUB} + {BELLOWS} + GSP 38 MF 24", "invalid"),
        (f"4x {HUB} + {BELLOWS}", f"{HUB} + {BELLOWS}", "invalid"),
        (f"4x {HUB} + {BELLOWS} +\nGSP 30 MF 24 by Friday.", COUPLING, "valid"),
        (f"4x {HUB}\n+ {BELLOWS}\n+ GSP 30 MF 24", COUPLING, "valid"),
        (f"4x {HUB} + GSP\n30 S + GSP 30 MF 24", COUPLING, "valid"),
        ("Please send 4x GSP 30 MF\n12 by Friday.", HUB, "valid"),
        ("4x 2/931.311/\n20/25", "2/931.311/ 20/25", "valid"),
        (f"请发货{HUB}，4个。", HUB, "valid"),
        ("4 Stk. ROBA-DX Gr. 2 Typ 931.311, Bohrung 20 / 25", "ROBA-DX Gr. 2 Typ 931.311, Bohrung 20 / 25", "invalid"),
    ],
    ids=range(9),
)
def test_the_longest_code_wins(shipped, mail, code, status):
    assert found(shipped, mail) == [(code, status, 4)]


def test_a_code_is_read_in_a_sentence_as_it_is_alone(shipped):
    chance = random.Random(1)
    for family in shipped.titles:
        for code in chance.sample(list(shipped.enumerate(family, limit=500)), 5):
            typed = chance.choice([code, code.lower(), code.replace("/", " / "), code.replace("Ød", "")])
            assert found(shipped, f"Please send 3x {typed} by Friday.") == [(typed, "valid", 3)]


def test_a_saved_mail(shipped):
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = "a@customer.example", "b@maker.example", "Spares"
    mail.set_content(f"4x {HUB}\n2x {DX}")
    mail.add_alternative(f"<p>4x {HUB}<p><s>2x {DX}</s>", subtype="html", cte="base64")
    mail.add_attachment(b"%PDF", maintype="application", subtype="pdf", filename="order.pdf")
    for find in (True, False):
        assert found(shipped, mail.as_string(), find=find) == [(HUB, "valid", 4), (DX, "on_request", 2)]
    assert "Attached and not checked: order.pdf." in listed(shipped, mail.as_string()).notes


@pytest.mark.parametrize(
    ("text", "is_mail"),
    [
        (f"Hello,\n4x {HUB}", True),
        (f"Please send 4x {HUB} by Friday.", True),
        (f"Dobrý den,\n\nobjednáváme u vás 4 ks {HUB} do pátku.", True),
        (f"{HUB}\n{DX}\nWIDGET 24", False),
        (f"4x {HUB}\n2 pcs {DX}", False),
        (f"Code\tRemark\n{HUB}\tplease send by Friday", False),
    ],
)
def test_a_mail_is_noticed(shipped, text, is_mail):
    assert listed(shipped, text, find=None).is_running_text == is_mail
