"""`platen check --goldens`: receipts that a server has caught."""

import json
import shutil

import pytest

from golden_jobs import BOLD, THIN, UNDERLINE, pictures

APART = ("caught", "--goldens", "g")


def slips(names, time="12:00"):
    return [f"Shop\nTime {time}\n{name}\nTotal {len(name)}.00\n".encode() for name in names.split()]


@pytest.fixture
def outcomes(platen):
    def run(*options, status=1):
        done = platen("check", *APART, "-f", "json", *options, status=status)
        return [f"{case['golden'][2:-4]} {case['outcome']}"
                for case in json.loads(done.stdout)["cases"]]
    return run


@pytest.fixture
def goldens(catch, check, tmp_path):
    catch(*slips("Sale Refund Void"))
    check(*APART, "--update")
    return lambda: {path.name: path.read_bytes() for path in sorted((tmp_path / "g").glob("*.png"))}


def test_one_more_or_fewer_blames_only_itself(catch, outcomes, goldens):
    catch(*slips("Tip Sale Gift Card Refund Void Late", "9:41"))
    assert outcomes("--ignore", r"\d+:\d+") == [
        "0000_1 missing", "0001 passed", "0001_1 missing", "0001_2 missing", "0002 passed",
        "0003 passed", "0007 missing"]
    catch(*slips("Sale Void"))
    assert outcomes() == ["0001 passed", "0002 orphaned", "0003 passed"]
    assert list(goldens()) == ["0001.png", "0002.png", "0003.png"]


def test_a_changed_receipt_finds_its_golden_beside_a_new_one(catch, outcomes, goldens):
    sale, tip, refund, void = slips("Sale Tip Refund Void")
    catch(sale, tip, refund + b"Thanks\n", void)
    assert outcomes() == ["0001 passed", "0001_1 missing", "0002 failed", "0003 passed"]
    catch(void, tip, refund + b"Thanks\n", sale)
    assert outcomes("--any-order") == ["0001 passed", "0002 failed", "0003 passed", "0004 missing"]


def test_update_keeps_content_and_order(put, catch, check, outcomes, goldens):
    sale, refund, void = goldens().values()
    put("g/platen.ini", "ignore = \\d+:\\d+\n[0003.png]\nignore = Shop\n")
    catch(*slips("Sale Tip Refund Void", "9:41"))
    told = check(*APART, "--update")
    assert "RENAMED g/0003.png to 0004.png; rename its section" in told
    assert "CREATED g/0002.png" in told and "3 passed, 1 created" in told
    now = goldens()
    assert [now.pop(f"000{number}.png") for number in (1, 3, 4)] == [sale, refund, void]
    assert list(now) == ["0002.png"] and check(*APART) == "4 passed\n"


def test_another_order(catch, check, goldens):
    before = goldens()
    sale, refund, void = before.values()
    catch(*slips("Void Sale Refund"))
    assert "pass --any-order" in check(*APART, status=1)
    assert check(*APART, "--any-order", "--update") == "3 passed\n" and goldens() == before
    check(*APART, "--update")
    assert goldens() == {"0001.png": void, "0002.png": sale, "0003.png": refund}


def test_any_order_is_one_to_one_and_tells_styles_apart(catch, check, outcomes):
    def copies(time):
        return [start + b"Copy " + time + b"\n" + THIN for start in (b"", BOLD, b"")]
    catch(*copies(b"1"))
    check(*APART, "--update")
    plain, bold, _ = copies(b"22")
    catch(bold, plain, plain)
    check(*APART, "--any-order", "--ignore", r"\d+")
    catch(plain, bold)
    assert outcomes("--any-order", "--ignore", r"\d+")[2] == "0003 orphaned"


def test_a_review_of_a_new_receipt_replaces_no_golden(catch, check, platen, goldens):
    before = goldens()
    for names in ("Sale Tip Refund Void", "Sale Gift Tip Refund Void"):
        catch(*slips(names))
        check(*APART, status=1)
        platen("review", "g", "--accept")
        check(*APART)
    assert before.items() < goldens().items()
    check(*APART, "--update")
    assert list(goldens()) == [f"000{number}.png" for number in range(1, 6)]
    assert check(*APART) == "5 passed\n"


def test_a_damaged_golden_keeps_its_place(put, catch, outcomes, goldens):
    put("g/0002.png", "")
    catch(*slips("Sale Refund Void Tip"))
    assert outcomes() == ["0001 passed", "0002 failed", "0003 passed", "0004 missing"]


def test_a_caught_receipt_brings_its_findings(catch, check):
    catch(b"x" * 49 + b"\n")
    assert "[line-wraps]" in check(*APART, "--update")
    check(*APART)
    check(*APART, "--strict", status=1)


def test_another_face_is_named_as_the_cause(catch, check):
    catch(UNDERLINE + b"Total\n", options=("--set", "text.face=classic"))
    check(*APART, "--update")
    catch(UNDERLINE + b"Total\n", options=("--set", "text.face=receipt"))
    assert "\n  the typeface changed from classic to receipt" in check(*APART, status=1)


def test_caught_receipts_are_checked_as_they_were_printed(catch, check, tmp_path):
    apart = ("caught", "--goldens", "goldens")
    catch(b"one\n", b"two\n")
    check(*apart, "--update")
    assert check(*apart) == "2 passed\n"
    catch(b"one\n" + BOLD, b"two\n")
    assert '"two" changed style from plain to bold' in check(*apart, status=1)
    assert pictures(tmp_path / "caught") == ["0001.png", "0002.png"]
    shutil.rmtree(tmp_path / "caught/.platen")
    assert '"two" changed style from plain to bold' in check(*apart, status=1)
    catch(b"one\n", b"two\n", b"three\n")
    assert "there is no golden goldens/0003.png" in check(*apart, status=1)
    catch()
    assert check(*apart, status=1).count("no receipt was printed") == 2


@pytest.mark.parametrize("arguments, cause", [
    (("caught",), "--goldens"),
    (("caught/0001.bin",), "--goldens"),
    (("caught", "--goldens", "caught"), "--goldens"),
    ((".",), "nothing to check"),
])
def test_a_store_never_serves_as_goldens(catch, check, arguments, cause):
    catch(b"one\n")
    assert cause in check(*arguments, "--update", status=2)
