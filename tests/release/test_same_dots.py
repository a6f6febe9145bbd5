"""All programs of a release write the same bytes, and share goldens with ./dev build."""

import collections
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def jobs(platen):
    """Every listing of the tests, and what every layout case sends: the files of each model."""
    texts = [("default", path.stem, path.read_bytes())
             for folder in ("testdata", "tests/fuzz/seeds")
             for path in sorted((ROOT / folder).rglob("*.listing"))]
    for path in sorted((ROOT / "tests/cases").glob("*.cases")):
        for case in re.split(rb"^case ", path.read_bytes(), flags=re.M)[1:]:
            model = re.search(rb"^ +profile +([\w-]+)", case, re.M)
            texts.append((model[1].decode() if model else "default", path.stem,
                          b"\n".join(re.findall(rb"^ +send +(.*)", case, re.M))))
    found = collections.defaultdict(list)
    for number, (model, name, text) in enumerate(texts):
        found[model].append(f"{model}/{name}-{number}.listing")
        (platen.folder / model).mkdir(exist_ok=True)
        (platen.folder / found[model][-1]).write_bytes(text + b"\n")
    assert len(texts) > 400
    return found


def differing(folder, names):
    first, *others = [{path.name: path.read_bytes() for path in (folder / name).iterdir()}
                      for name in names]
    assert first
    return {file for other in others for file in first | other
            if first.get(file) != other.get(file)}


@pytest.mark.parametrize("form", ["png", "json"])
def test_every_job_gives_the_same_file(platen, releases, jobs, form):
    if len(releases) < 2:
        pytest.skip("there is one program")
    for name, release in releases.items():
        for model, files in jobs.items():
            for at in range(0, len(files), 500):  # Windows limits a command line.
                release("render", *files[at:at + 500], "-p", model, "-f", form, "-o", f"{name}/")
    assert differing(platen.folder, releases) == set()


@pytest.mark.parametrize("form", ["png", "pdf", "svg"])
def test_the_paper_style_is_the_same(platen, releases, testdata, form):
    if len(releases) < 2:
        pytest.skip("there is one program")
    files = [Path(shutil.copy(path, platen.folder)).name
             for path in testdata.glob("receipts/*.listing")]
    for name, release in releases.items():
        release("render", *files, "--style", "paper", "-f", form, "-o", f"{name}/")
    assert differing(platen.folder, releases) == set()


@pytest.mark.parametrize("is_made_by_release", [True, False])
def test_goldens_pass_on_the_other_kind_of_build(platen, releases, jobs, is_made_by_release):
    makers, checkers = [platen], list(releases.values())
    if is_made_by_release:
        makers, checkers = checkers[:1], makers
    for model, files in jobs.items():
        for maker in makers:
            maker("check", "--update", "-p", model, model)
        for checker in checkers:
            done = checker("check", "-p", model, model)
            assert f"{len(files)} passed".encode() in done.stdout + done.stderr
