"""A saved mail is read as the lines that its reader sees."""

import io
import random
from contextlib import suppress
from email.message import EmailMessage

import pytest
from office_files import as_mhtml
from support import files_of

from configurator.catalogue import check_files
from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import cell_details
from configurator.files.sheets.formats import format_of
from configurator.files.sheets.opening import stored_sheets

HEAD = "From: Ann <ann@buyer.example>\nTo: desk@maker.example\nSubject: Order\n"


def mail(plain=None, html=None, subject="Order", **settings):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "ann@buyer.example", "desk@maker.example", subject
    if plain is not None:
        message.set_content(plain, **settings)
    if html is not None:
        (message.set_content if plain is None else message.add_alternative)(html, subtype="html")
    return message


def sheet_of(message):
    file = io.BytesIO(bytes(message))
    (sheet,) = stored_sheets(file, "order.eml", format_of(file, "order.eml"), None)
    assert sheet.format == "mail"
    return sheet


def lines(message):
    return [line for (line,) in sheet_of(message).rows()]


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        (HEAD + "\n2 x A-1", "order.eml", "mail"),
        (HEAD + "Date: Mon, 2 Mar 2026 09:00:00 +0100\n\n2 x A-1", "order", "mail"),
        (HEAD + "MIME-Version: 1.0\n\n2 x A-1", "order.csv", "mail"),
        ("From ann Mon Mar 2\nReceived: from a\n by b\nARC-Seal: " + "x" * 9000, "order", "mail"),
        (HEAD + "\n2 x A-1", "pasted.txt", "text"),
        (HEAD + "Item: A-1\n\nThanks", "order.eml", "text"),
        ("Received: by Ann\nTo: stores\n\nCode;Qty\nA-1;2", "order.csv", "text"),
        ("Code;Qty\nA-1;2", "order.eml", "text"),
        ("From: <Saved by Blink>\nSubject: List\n" + as_mhtml([["A-1"]]).decode(), "list.xls", "MHTML"),
    ],
    ids=range(9),
)
def test_a_mail_is_told_from_a_list(text, name, expected):
    assert format_of(io.BytesIO(text.encode()), name) == expected


@pytest.mark.parametrize("packing", ["8bit", "base64", "quoted-printable"])
@pytest.mark.parametrize(("charset", "word"), [("utf-8", "Ø 20 µm"), ("koi8-r", "Муфта"), ("iso-2022-jp", "注文")])
def test_the_subject_comes_before_the_body(packing, charset, word):
    message = mail(f"{word}\n\n> 2 x A-1\n", "<p>Other", f"Für {word}", charset=charset, cte=packing)
    assert lines(message) == [f"Subject: Für {word}", word, "", "> 2 x A-1"]


@pytest.mark.parametrize(("declared", "real"), [("latin-1", "utf-8"), ("us-ascii", "cp1252"), ("no-such", "utf-8")])
def test_a_wrong_charset_is_seen_through(declared, real):
    data = f"To: a@b.example\nSubject: Größe\nContent-Type: text/plain; charset={declared}\n\nViele Grüße".encode(real)
    assert lines(data) == ["Subject: Größe", "Viele Grüße"]


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_any_line_end_will_do(end):
    assert lines(f"{HEAD}\na\nb\n".replace("\n", end).encode()) == ["Subject: Order", "a", "b"]


@pytest.mark.parametrize(("delsp", "space"), [("no", " "), ("yes", "")])
def test_flowed_lines_are_joined(delsp, space):
    message = mail(
        "2 x \nA-1\n>> 3 x \n>> B-2 \n> old\n From me\n-- \nAnn", params={"format": "flowed", "delsp": delsp}
    )
    assert lines(message)[1:] == [f"2 x{space}A-1", f"> > 3 x{space}B-2{space}", "> old", "From me", "-- ", "Ann"]


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<style>p {}</style><p>a\n b<br/>c&amp;d</p><div><br></div><pre>e\nf</pre>", ["a b", "c&d", "", "e", "f"]),
        ("a<blockquote>b<blockquote>c</blockquote></blockquote>d", ["a", "> b", "> > c", "d"]),
        ('a<div class="gmail_quote">b<blockquote class="gmail_quote">c</blockquote></div>d', ["a", "> b", "> c", "d"]),
        ('<div>a</div><hr><div id="x_divRplyFwdMsg">From: b</div><div>c</div>', ["a", "> From: b", "> c"]),
        ('<p>a<div style="border:none;border-top:solid #E1E1E1 1.0pt">b</div><p>c', ["a", "> b", "> c"]),
        ("<table><tr><td><p>a</p><td><td><p>2</p><tr><td>b<br>c<td>3<td>4</table>", ["a\t\t2", "b | c\t3\t4"]),
        ("<table><tr><td>a<br>b<tr><td>c<td><table><tr><td>d<td>2</table></table>", ["a", "b", "c", "d\t2"]),
        ("<div><b>" * 3000 + "a", ["a"]),
    ],
    ids=range(8),
)
def test_html_becomes_lines(html, expected):
    assert lines(mail(html=html))[1:] == expected


def test_html_is_taken_if_it_strikes_text_out():
    read = lines(mail("4 6 x A-1\nB-2", "<p><s>4</s> 6 x A-1<p>B-2"))[1:]
    assert [(line, cell_details(line).struck) for line in read] == [("4 6 x A-1", "4"), ("B-2", "")]


def test_attachments_are_named_and_not_read():
    message = mail("2 x A-1")
    message.add_attachment("B-2;3", filename="Größen.csv")
    message.add_attachment(mail("C-3", subject="Old order"))
    message.add_attachment(b"\x89PNG", "image", "png", disposition="inline")
    message.add_attachment("4 x D-4", disposition="inline")
    assert lines(message) == ["Subject: Order", "2 x A-1", "4 x D-4"]
    assert sheet_of(message).attachments == ["Größen.csv", 'the mail "Old order"', "a part of the type image/png"]


def nested(depth):
    return "".join(f"Content-Type: multipart/mixed; boundary=b{at}\n\n--b{at}\n" for at in range(depth))


@pytest.mark.parametrize(
    "rest",
    [
        nested(1) + "\n2 x A-1\n3 x",
        nested(2000),
        "Content-Type: multipart/mixed\n\n2 x A-1",
        "Content-Transfer-Encoding: base64\n\nMiB4I",
        "Content-Type: text/plain; name*1=a; name*=b\n\n2 x A-1",
        "Content-Transfer-Encoding: rot13\n\n2 k N-1",
    ],
    ids=range(6),
)
def test_a_damaged_mail_is_refused(rest):
    with pytest.raises(ConfiguratorError, match="damaged"):
        lines((HEAD + rest).encode())


def test_random_damage_gives_a_result_or_a_clear_error():
    message = mail("Grüße", "<table><tr><td><s>ä</s><td>b</table>", "Größe")
    message.add_attachment("x", filename="Größen.csv")
    message.add_attachment(mail("C-3"))
    sound, chance = bytes(message), random.Random(1)
    for _ in range(300):
        at = chance.randrange(len(sound))
        file = io.BytesIO(sound[:at] + chance.randbytes(chance.randrange(3)) + sound[at + chance.randrange(20) :])
        with suppress(ConfiguratorError):
            stored_sheets(file, "order.eml", "mail", None)


def test_a_mail_is_no_table_of_a_catalogue():
    (finding,) = check_files(files_of('table t from "t.csv"\noption a "A": x', {"t.csv": bytes(mail("a\nx"))}))
    assert "a saved mail" in finding.message
