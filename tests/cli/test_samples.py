def test_the_sample_receipts_match_their_goldens(platen, testdata):
    platen("check", testdata / "receipts")


def test_the_sample_receipts_have_no_mistakes(platen, testdata):
    assert platen("lint", *sorted((testdata / "receipts").glob("*.listing"))).stdout == b""
