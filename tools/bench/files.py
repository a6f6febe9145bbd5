"""The commands that work on files."""

import os
from pathlib import Path

import jobs
from tools import MB, Bench, Command, times

BATCH = 1000
LONG_METRES = 20


def one_receipt(bench: Bench) -> None:
    """One receipt to PNG as a whole process, against cat"""
    job = bench.save("shop.bin", bench.shop)
    render: Command = [bench.platen, "render", job, "-f", "png", "-o"]
    cat, piped, ours, start = bench.compare(400, ["cat", job], [*render, "-"],
                                            [*render, "out/r.png"], [bench.platen, "--version"],
                                            fresh="out")
    # Other builds load shared libraries, which alone takes longer than cat does.
    for what, usage, target in (("to standard output", piped, 1.3), ("to a file", ours, 1.6),
                                ("starting alone, as for --version", start, 1.3)):
        bench.show(what, usage.wall / cat.wall, target if bench.is_release else 2,
                   detail=times(usage.wall, cat.wall))
    bench.show("peak memory", ours.peak_bytes / MB, 6, " MB")


def save_batch(bench: Bench) -> list[Path]:
    return [bench.save(f"batch/{number:04}.bin", jobs.shop_receipt(bench.shop, number))
            for number in range(BATCH)]


def folder_bytes(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.iterdir())


def against_gzip(bench: Bench, name: str, inputs: list[Path]) -> None:
    def render(form: str, folder: str) -> Command:
        target = folder if len(inputs) > 1 else f"{folder}/r.{form}"
        return [bench.platen, "render", *inputs, "--jobs", "1", "-f", form, "-o", target]
    bench.compare(1, render("pbm", "paper"), fresh="paper")
    gzip: Command = ["gzip", "-1", "-c", *sorted((bench.folder / "paper").iterdir())]
    bench.run(gzip)
    gzip_bytes = (bench.folder / "stdout").stat().st_size
    base, pbm, png = bench.compare(21, gzip, render("pbm", "out"), render("png", "out"),
                                   fresh="out")
    png_target = 0.85 if bench.is_release and name == "shop receipts" else 1
    for form, usage, target in (("PNG", png, png_target), ("PBM", pbm, 0.5)):
        bench.show(f"{name}: {form}", usage.processor / base.processor, target,
                   detail=times(usage.processor, base.processor))
    bench.show(f"{name}: PNG size", folder_bytes(bench.folder / "out") / gzip_bytes, 1.25)


def throughput(bench: Bench) -> None:
    """Processor time on one thread for 20 m of paper, against gzip -1 of it as PBM"""
    for name, make in jobs.kinds(bench.shop).items():
        against_gzip(bench, name, [bench.save("long.bin", make(LONG_METRES))])
    against_gzip(bench, f"batch of {BATCH} files", save_batch(bench))


def cores(bench: Bench) -> None:
    """A batch on all cores, against one thread"""
    count = len(os.sched_getaffinity(0))
    render: Command = [bench.platen, "render", *save_batch(bench), "-o", "out", "--jobs"]
    one, every = bench.compare(9, [*render, "1"], [*render, str(count)], fresh="out")
    bench.show(f"speed-up on {count} cores", one.wall / every.wall, 0.8 * count,
               detail=times(one.wall, every.wall), at_least=True)


def page_mode(bench: Bench) -> None:
    """Page mode, against the same text in standard mode"""
    made = [jobs.dense_text(LONG_METRES), *(jobs.page_mode(LONG_METRES, turn) for turn in range(4))]
    commands: list[Command] = [
        [bench.platen, "render", bench.save(f"mode{index}.bin", job), "-o", "out/r.pbm"]
        for index, job in enumerate(made)]
    standard, *pages = bench.compare(7, *commands, fresh="out")
    for direction, page in enumerate(pages):
        bench.show(f"direction {direction}", page.processor / standard.processor, 2,
                   detail=times(page.processor, standard.processor))


def save_caught(bench: Bench, count: int) -> Command:
    """Two runs of a till. The second has other times, and lacks or adds one receipt in ten."""
    for run, folder in enumerate((f"goldens{count}", f"caught{count}")):
        orders = [order for order in range(count) if order % 20 != 10 * run]
        for number, order in enumerate(orders, 1):
            bench.save(f"{folder}/{number:04}.bin", b"At 12:0%d\nOrder %d\n" % (run, order))
            bench.save(f"{folder}/{number:04}.json", b"{}")
        bench.run([bench.platen, "check", "--update", folder])
    return [bench.platen, "check", f"caught{count}", "--goldens", f"goldens{count}",
            "--ignore", r"\d\d:\d\d"]


def goldens(bench: Bench) -> None:
    """Checking unchanged receipts, against rendering them to PNG; pairing caught ones"""
    inputs = save_batch(bench)
    for path in inputs:
        path.with_suffix(".json").touch()  # With --goldens, the folder then counts as a server's.
    for name, flags in (("jobs", ""), ("caught receipts", "--goldens goldens")):
        options = flags.split()
        bench.run([bench.platen, "check", "--update", "batch", *options])
        check, render = bench.compare(7, [bench.platen, "check", "batch", *options],
                                      [bench.platen, "render", *inputs, "-o", "out"], fresh="out")
        bench.show(f"{BATCH} {name}", check.processor / render.processor, 1,
                   detail=times(check.processor, render.processor))
    caught = {count: save_caught(bench, count) for count in (BATCH, 10 * BATCH)}
    for name, flags in (("aligning", ""), ("pairing in any order", "--any-order")):
        options = flags.split()
        many, few = bench.compare(3, [*caught[10 * BATCH], *options], [*caught[BATCH], *options])
        bench.show(f"{name} ten times as many", many.processor / few.processor, 12,
                   detail=times(many.processor, few.processor))


def commands_on(bench: Bench, folder: str, job: bytes) -> dict[str, Command]:
    path = bench.save(f"{folder}/job.bin", job)
    other = bench.save(f"{folder}-other.bin", b"A new first line\n" + job + jobs.dense_text(0.1, 9))
    bench.run([bench.platen, "check", "--update", folder])
    commands: dict[str, Command] = {
        form: [bench.platen, "render", path, "-o", f"out/r.{form}"]
        for form in ("png", "pbm", "txt", "json", "pdf", "svg")}
    return commands | {"lint": [bench.platen, "lint", path], "trace": [bench.platen, "trace", path],
                       "show": [bench.platen, "show", path],
                       "check": [bench.platen, "check", folder],
                       "diff": [bench.platen, "diff", path, other]}


def scaling(bench: Bench) -> None:
    """Ten times the input (20 m against 2 m): the worst of each format and command"""
    for name, make in jobs.kinds(bench.shop).items():
        small = commands_on(bench, "small", make(LONG_METRES / 10))
        large = commands_on(bench, "large", make(LONG_METRES))
        pairs = {key: bench.compare(7, large[key], small[key], fresh="out") for key in small}
        slowest = max((more.processor / less.processor, key) for key, (more, less) in pairs.items())
        largest = max((more.peak_bytes / less.peak_bytes, key)
                      for key, (more, less) in pairs.items())
        bench.show(f"{name}: time", slowest[0], 12, detail=slowest[1])
        bench.show(f"{name}: memory", largest[0], 10, detail=largest[1])


def whole_roll(bench: Bench) -> None:
    """Peak memory for an 80 m roll to PNG"""
    allowed = 16 + 1.5 * 80 * jobs.DOTS_PER_METRE * 72 / MB
    for name, make in jobs.kinds(bench.shop).items():
        usage = bench.run([bench.platen, "render", bench.save("roll.bin", make(80)), "-o", "r.png"])
        bench.show(name, usage.peak_bytes / MB, allowed, " MB")


PARTS = [one_receipt, throughput, cores, page_mode, goldens, scaling, whole_roll]
