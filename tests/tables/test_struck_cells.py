"""Text that is struck out in a table never counts silently. The figures are made up."""

import pytest
from office_files import WORKBOOKS, Rich, Struck, as_xlsx
from support import family, files_of

from configurator.catalogue import check_files
from configurator.errors import ConfiguratorError
from configurator.workbench.grids.sheet_tables import SheetTable
from configurator.workbench.grids.workbooks import import_table

RULES = 'table t from "t.xlsx"\noption size "Size": 10, 20\nfact load "Load" = t[size]'
ROWS = [[None, "Size", "Load [N]"], [None, 10, Rich([Struck("4"), "6"])], [None, Struck(20), Struck(8)]]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_struck_cell_is_named_and_the_table_loads(form):
    tables = {"t.xlsx": WORKBOOKS[form]({"Parts": ROWS})}
    assert [(each.severity, each.message) for each in check_files(files_of(RULES, tables))] == [
        ("warning", 'Cell C2 of the sheet Parts is read as "6", since "4" is struck out.'),
        ("warning", "Cells B3 and C3 of the sheet Parts are struck out, but read like any other."),
    ]
    demo = family(RULES, tables)
    assert [demo.show(code).data["load"].value for code in demo.enumerate()] == [6, 8]


def test_an_upload_that_would_lose_its_strikes_is_refused():
    table = SheetTable("catalog/t.csv", b"Size,Load [N]\n10,4", "t", None)
    with pytest.raises(ConfiguratorError, match="Cell C2 of the sheet t"):
        import_table("new.xlsx", as_xlsx({"t": ROWS}), table)
