"""A made-up family with article numbers of every awkward sort."""

from support import family

HEAD = """
    table articles from "articles.csv" by size, body source "Made-up list"
    option size "Size": 10, 20, 30, 40 mm
    option body "Body": B as brass "Brass", S as steel "Steel"
    rule small "Steel ends at 30 mm." source "Made up" forbid size = 40 mm and body is steel
    fact weight "Weight" = articles[size, body].weight
"""
NUMBERS = """
    article number = articles[size, body].number
        without one on request
        also old "Old number"
        also acme "Acme's number"
"""
CODE = 'code "VA-{size}{body}"'
TABLE = """\
size in mm;body;number;old;acme;weight in kg
10;brass;500123;"4711; 4712";AC-77;0,5
10;steel;100.200;4713;AC-77;0,75
20;brass;000123;;500456;1
20;steel;500456;;AC-80;1,200
30;brass;120;;;2
30;steel;-;4715;;2,5
40;brass;HV 40 B;;;3
"""


def valves(with_code=True, table=TABLE, numbers=NUMBERS):
    return family(HEAD + numbers + (CODE if with_code else ""), {"articles.csv": table})
