"""The library as WebAssembly, against the native one."""

import ctypes
import gzip
import statistics
import subprocess
import time
from pathlib import Path

from tools import Bench, times

HERE = Path(__file__).resolve().parent
MODULE = HERE.parents[1] / "dist/wasm/platen.wasm"
NATIVE = HERE.parents[1] / "dist/linux-x64/libplaten.so"
RECEIPTS = 4000  # Node goes on compiling through the first thousands.
ROUNDS = 5


def native_seconds(bench: Bench) -> float:
    library = ctypes.CDLL(str(NATIVE))
    for function in library.platen_profile_load, library.platen_render, library.platen_receipt_png:
        function.restype = ctypes.c_void_p
    profile = ctypes.c_void_p(library.platen_profile_load(b"default", None))
    length, size = ctypes.c_size_t(len(bench.shop)), ctypes.byref(ctypes.c_size_t())
    start = time.process_time()
    for _ in range(RECEIPTS):
        receipt = ctypes.c_void_p(library.platen_render(profile, bench.shop, length, 0, None))
        library.platen_bytes_free(ctypes.c_void_p(library.platen_receipt_png(receipt, size, None)))
        library.platen_receipt_free(receipt)
    library.platen_profile_free(profile)
    return (time.process_time() - start) / RECEIPTS


def webassembly(bench: Bench) -> None:
    """A receipt to PNG through the JavaScript package, against the native library"""
    if not (MODULE.exists() and NATIVE.exists()):
        print("  not measured: run ./dev release --library linux-x64 wasm first")
        return
    command = ["node", str(HERE / "webassembly.mjs"), str(bench.save("shop.bin", bench.shop)),
               str(RECEIPTS)]
    rounds = [(float(subprocess.check_output(command)), native_seconds(bench))
              for _ in range(ROUNDS)]
    module, native = (statistics.median(each[side] for each in rounds) for side in (0, 1))
    bench.show("processor time", module / native, 2, detail=times(module, native))
    bench.show("the module, gzipped", len(gzip.compress(MODULE.read_bytes())) / 1e6, 3, "MB")


PARTS = [webassembly]
