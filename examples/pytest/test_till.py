"""With the package platen-escpos installed: pytest

The first time, write the golden with --update-receipts, look at it and commit it.
"""

import pytest

from till import OutOfPaper, print_sale


def test_the_receipt_of_a_sale(platen_printer, receipt_golden):
    print_sale(platen_printer.address, {"Tea": 2.50, "Cake": 3.20})
    receipt_golden(platen_printer.next_receipt())


def test_the_till_notices_that_the_paper_is_out(platen_printer):
    platen_printer.set(paper="out")
    with pytest.raises(OutOfPaper):
        print_sale(platen_printer.address, {"Tea": 2.50})
    platen_printer.set(paper="ok")
    print_sale(platen_printer.address, {"Cake": 3.20})
    assert platen_printer.next_receipt().text.startswith("Cake")
