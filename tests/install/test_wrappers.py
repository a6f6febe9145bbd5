"""The scripts behind the service, the container and the GitHub Action."""

import shutil
import socket

import pytest
import yaml

from installing import ROOT


def test_the_service_keeps_receipts_from_run_to_run(installed, tmp_path):
    till = 'echo Tea >/dev/tcp/$PLATEN_HOST/$PLATEN_PORT; platen ctl'
    for _ in range(2):
        installed.shell('"$SERVE" -- bash -ec "$TILL"', tmp_path, SERVE=ROOT / "packaging/serve.sh",
                        TILL=till, STATE_DIRECTORY=tmp_path / "the data", PLATEN_TOKEN="secret",
                        PLATEN_PROFILE="pos-58", PLATEN_LISTEN="127.0.0.1:0",
                        PLATEN_HTTP="127.0.0.1:0")
    assert (tmp_path / "the data/receipts/0002.txt").read_text() == "Tea\n"
    assert '"pos-58"' in (tmp_path / "the data/receipts/0002.json").read_text()


@pytest.mark.parametrize("address", ["127.0.0.1:{}", "0.0.0.0:{}", "{}", "localhost:{}"])
def test_the_health_check_follows_the_http_address(installed, tmp_path, address):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
    variables = dict(SERVE=ROOT / "packaging/serve.sh", HEALTH=ROOT / "packaging/health.sh",
                     STATE_DIRECTORY=tmp_path, PLATEN_TOKEN="secret", PLATEN_LISTEN="127.0.0.1:0",
                     PLATEN_HTTP=address.format(port))
    installed.shell('"$SERVE" -- env -u PLATEN_URL "$HEALTH"', tmp_path, **variables)
    installed.shell('"$HEALTH"', tmp_path, 1, **variables)


@pytest.fixture
def action(installed, tmp_path):
    """Runs action.yml's step as a runner would, in a job that has installed Platen before."""
    described = yaml.safe_load((ROOT / "action.yml").read_text())
    [step] = described["runs"]["steps"]
    assert "${{" not in step["run"]
    (tmp_path / "platen").symlink_to(installed.prefix)

    def run(status=0, **inputs):
        values = {f"${{{{ inputs.{name} }}}}": inputs.get(name, spec["default"])
                  for name, spec in described["inputs"].items()}
        variables = {name: values[expression] for name, expression in step["env"].items()}
        return installed.shell(step["run"], tmp_path, status, GITHUB_ACTION_PATH=ROOT,
                               RUNNER_TEMP=tmp_path, GITHUB_PATH=tmp_path / "path", **variables)

    return run


def test_the_action_with_no_inputs_only_sets_the_path(action, tmp_path):
    assert action() == ""
    assert (tmp_path / "path").read_text() == f"{tmp_path}/platen/bin\n"


def test_the_action_takes_its_inputs_as_text(action, tmp_path):
    names = ["--update", "two words $(touch ran)"]
    for name in names:
        shutil.copytree(ROOT / "examples/golden", tmp_path / name)
    assert "2 passed" in action(check=f"{names[0]}\r\n\n  {names[1]} \n", junit="the report.xml")
    assert (tmp_path / "the report.xml").exists()
    assert not (tmp_path / "ran").exists()
    assert "1 failed" in action(status=1, check=names[0], profile="tm-t88v")
