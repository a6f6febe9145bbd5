"""The npm package under each runner, in a browser, and against the program."""

import json
import re
import subprocess

import pytest

from using import PROGRAM, ROOT, block_of

PROJECT = "tests/packages/project"
# A runner's file, its head, its command, and the command that accepts receipts.
RUNNERS = {
    "vitest": ("till.test.mjs", """
        import { describe, expect, test } from "vitest";
        import { render, startPrinter } from "platen";
        import thermal from "node-thermal-printer";
        import "platen/vitest";
        const together = test.concurrent;
        const match = (t, value, options) => expect(value).toMatchReceipt(options);
        """, "vitest run", "vitest run -u"),
    "jest": ("till.test.js", """
        const { render, startPrinter } = require("platen");
        const thermal = require("node-thermal-printer");
        require("platen/jest");
        const together = (name, body) => test.concurrent(name, () => body());
        const match = (t, value, options) => expect(value).toMatchReceipt(options);
        """, "jest", "jest -u"),
    "node": ("till.test.mjs", """
        import { describe as suite, test } from "node:test";
        import { render, startPrinter } from "platen";
        import thermal from "node-thermal-printer";
        import { assertReceipt as match } from "platen/test";
        const together = test;
        const describe = (name, body) => suite(name, { concurrency: true }, body);
        """, "node --test", "UPDATE_RECEIPTS=1 node --test"),
}
SUITE = r"""
const { TOTAL = "9.50", TIME = "12:00" } = process.env;
describe("the till", () => {
  // Neither table goes on until both have printed.
  const arrivals = [];
  const allPrinted = Promise.all([1, 2].map(() => new Promise((arrive) => arrivals.push(arrive))));
  for (const table of [1, 2]) {
    together(`serves table ${table}`, async (t) => {
      const printer = await startPrinter({ profile: "tm-t88v" });
      const client = new thermal.ThermalPrinter({
        type: "epson", interface: `tcp://${printer.host}:${printer.port}` });
      client.println(`Table ${table} at ${TIME}`);
      client.println(`Total ${table === 1 ? TOTAL : "2.00"}`);
      client.cut();
      await client.execute();
      arrivals.pop()();
      await allPrinted;
      await match(t, await printer.nextReceipt({ timeout: 60000 }), { ignore: [/AT \d+:\d\d/i] });
      await printer.stop();
    });
  }
  together("pays 1/2", async (t) => {
    await allPrinted;
    await Promise.all([match(t, render("First\n")), match(t, "Second\nunfed")]);
    await match(t, Buffer.from("Kitchen\n"), { name: "kitchen", profile: "default-58" });
  });
});
"""
HALF = "till.test--the-till-pays-12-HASH"
GOLDENS = [f"{HALF}--2.png", f"{HALF}--kitchen.png", f"{HALF}.png",
           "till.test--the-till-serves-table-1.png", "till.test--the-till-serves-table-2.png"]


def patient(command):
    return command if "node" in command else f"{command} --testTimeout 120000"


@pytest.mark.parametrize("runner", RUNNERS)
def test_the_life_of_a_golden(npm, runner):
    file, head, *commands = RUNNERS[runner]
    check, accept = map(patient, commands)
    npm.write(file, head + SUITE)
    folder = npm.folder / "__receipts__"

    assert "There is no golden" in npm.run(check, 1, CI="true")
    assert npm.goldens() and all(name.endswith(".new.png") for name in npm.goldens())

    assert "[unprinted-text]" in npm.run(accept if runner == "node" else check)
    assert [re.sub(r"12-[0-9a-f]{6}", "12-HASH", name) for name in npm.goldens()] == GOLDENS
    golden = folder / GOLDENS[3]
    assert b"Table 1" in golden.read_bytes() and b"Table 2" in (folder / GOLDENS[4]).read_bytes()
    npm.write("second.bin", "Second\nunfed")
    npm.run(f"platen check second.bin --golden '{folder / npm.goldens()[0]}'")

    before = golden.read_bytes()
    said = npm.run(check, 1, TOTAL="9.60", TIME="9:41")
    assert re.search(r"- Total 9\.50\s+\+ Total 9\.60", said) and "Table 2" not in said
    diff = golden.with_suffix(".diff.png")
    assert f"see {diff}" in said and diff.read_bytes().startswith(b"\x89PNG")
    assert golden.read_bytes() == before and len(npm.goldens()) == len(GOLDENS) + 2

    npm.run(accept, TOTAL="9.60", TIME="9:41")
    assert b"Total 9.60" in golden.read_bytes() and len(npm.goldens()) == len(GOLDENS)
    assert b"12:00" in (folder / GOLDENS[4]).read_bytes()


@pytest.mark.parametrize("runner, head", [
    ("vitest run --retry 1", 'import { expect, test } from "vitest"; import "platen/vitest";'),
    ("jest --env jsdom", 'require("platen/jest"); jest.retryTimes(1); jest.useFakeTimers();')])
def test_retries_and_mistakes(npm, runner, head):
    npm.write("a.test.js", head + r"""
        let tries = 0;
        test("flaky", async () => {
          await expect("Tea\n").toMatchReceipt();
          expect(++tries).toBe(2);
        });
        test("twin", () => expect("Tea\n").toMatchReceipt());
        test("Twin", () => expect("Cake\n").toMatchReceipt());
        test("strict", () => expect("Tea").toMatchReceipt({ strict: true }));
        test("not", () => expect("Tea\n").not.toMatchReceipt());
        test("misspelt", () => expect("Tea\n").toMatchReceipt({ ignores: [] }));
        """)
    said = npm.run(patient(runner), 1)
    assert re.search(r"4 failed\W+2 passed", said)
    for words in "would share the golden", "[unprinted-text]", "no .not", 'no option "ignores"':
        assert words in said
    assert npm.goldens() == ["a.test--flaky.png", "a.test--twin.png"]


def test_the_functions(npm):
    npm.copy(f"{PROJECT}/api.test.mjs")
    npm.run("node --test api.test.mjs")


def test_the_readme(npm):
    test = block_of("README.md", "js")
    assert test.count("\n") <= 5
    npm.write("sale.test.js", test)
    npm.run(patient("vitest run"))
    assert len(npm.goldens()) == 1


def test_the_example_in_files_that_run_at_once(npm):
    npm.copy("examples/node/till.mjs")
    for number in range(3):
        npm.write(f"{number}.test.mjs", (ROOT / "examples/node/till.test.mjs").read_text())
    npm.run("node --test --test-concurrency=3", UPDATE_RECEIPTS="1")
    npm.write("till.mjs", (npm.folder / "till.mjs").read_text().replace("Total", "Sum"))
    assert "+ Sum" in npm.run("node 0.test.mjs", 1)


def test_a_printer_ends_with_its_process(npm):
    start = "require('platen').startPrinter().then(({ port }) => console.log(String(port)))"
    npm.assert_printer_dies_with("node", "-e", f"{start}; process.stdin.resume()")
    npm.run(f'node -e "{start}"')  # Nobody stops this one.


def test_the_program(npm, npm_project):
    assert npm.run("printf 'Tea\\n' | npx --offline platen render - -f txt -o -") == "Tea\n"
    npm.run("printf Tea | platen lint -", 1)
    for name in "platen", "platen-linux-x64":
        manifest = json.loads((npm_project / "node_modules" / name / "package.json").read_text())
        assert not {"scripts", "dependencies"} & set(manifest)


def test_the_types(npm):
    use = """
        import { type Diagnostic, render, startPrinter } from "platen";
        import { assertReceipt } from "platen/test";
        import { test } from "node:test";
        test("a", async (t) => {
          const found: Diagnostic[] = (await render("a", { flush: true })).diagnostics;
          const printer = await startPrinter({ printers: { bar: "default" } });
          await assertReceipt(t, await printer.printers.bar.nextReceipt(), { ignore: [/a/] });
          // @ts-expect-error
          await printer.set({ paper: "wet" });
        });
        void expect("a").toMatchReceipt({ strict: true });
        // @ts-expect-error
        void expect("a").toMatchReceipt({ strict: 1 });"""
    npm.write("a.mts", 'import { expect } from "vitest"; import "platen/vitest";' + use)
    npm.write("b.cts", 'import { expect } from "@jest/globals"; import "platen/jest";' + use)
    npm.run(f"{ROOT}/tests/node_modules/.bin/tsc --noEmit --strict --skipLibCheck "
            "--module nodenext --target es2022 a.mts b.cts")


def test_vite_builds_it_for_a_browser(npm):
    npm.write("index.html", '<script type="module" src="main.js"></script>')
    npm.write("main.js", r"""
        import { render } from "platen";
        const receipt = await render("\x1ba\x01Total\n", { profile: "tm-t88v" });
        const picture = await createImageBitmap(new Blob([receipt.png()]));
        document.title = `${receipt.text.trim()} ${picture.width}`;""")
    assert "externalized" not in npm.run("vite build")
    said = npm.run(f"node {ROOT}/tests/packages/vite.mjs")
    assert said.splitlines() == ["preview: Total 512", "dev: Total 512"]


def all_test_jobs():
    """Each layout case, and each listing of the tests, as (profile, settings, listing)."""
    for path in sorted((ROOT / "tests/cases").glob("*.cases")):
        for case in re.split(r"(?m)^case ", path.read_text())[1:]:
            def lines(action):
                return re.findall(rf"(?m)^ +{action} +(.*)$", case)
            settings = tuple(re.sub(r" +# .*", "", line) for line in lines("set"))
            profile = (lines("profile") or ["default"])[-1].split()[0]
            yield profile, settings, "\n".join(lines("send"))
    for folder in "testdata", "tests/fuzz/seeds":
        for path in sorted((ROOT / folder).rglob("*.listing")):
            yield "default", (), path.read_text()


def test_webassembly_prints_every_test_job_as_the_program_does(npm):
    jobs = []
    for number, (profile, settings, listing) in enumerate(all_test_jobs()):
        npm.write(f"{number}.listing", listing + "\n")
        options = ["-p", profile, *(f"--set={setting}" for setting in settings)]
        for form in "pbm", "json":
            subprocess.run([PROGRAM, "render", f"{number}.listing", "-f", form, *options],
                           cwd=npm.folder, capture_output=True)
        jobs.append({"profile": profile, "set": dict(each.split("=", 1) for each in settings)})
    npm.write("jobs.json", json.dumps(jobs))
    npm.copy(f"{PROJECT}/same.mjs")
    printed = int(npm.run("node same.mjs"))
    assert printed == len(list(npm.folder.glob("*.pbm"))) > 0.95 * len(jobs) > 500
