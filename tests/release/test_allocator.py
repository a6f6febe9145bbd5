"""The static program brings its own allocator."""

import resource

import pytest


def test_threads_use_the_same_pages_for_each_receipt(platen, releases, testdata):
    if "linux-x64" not in releases:
        pytest.skip("an emulator has page faults of its own")
    platen("render", testdata / "receipts/shop.listing", "-o", "shop.bin")
    names = [f"{number}.bin" for number in range(1000)]
    for name in names:
        (platen.folder / name).hardlink_to(platen.folder / "shop.bin")
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt
    releases["linux-x64"]("render", *names, "--jobs", "4", "-o", "out/")
    assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt - before < len(names)
