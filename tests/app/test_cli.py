import dataclasses
import json
import subprocess
import sys

import pytest

from caching_kit import proofs
from caching_kit.app.cli import main


@pytest.fixture
def claim():
    return proofs.ledger()[0]


def verify(monkeypatch, *claims):
    run = proofs.verify
    monkeypatch.setattr(proofs, "verify", lambda: run(claims))
    return main(["verify"])


def test_verify_prints_each_claim_with_its_status(monkeypatch, capsys, claim):
    assert verify(monkeypatch, claim) == 0
    assert f"{claim.label}: {claim.status}" in capsys.readouterr().out


def test_verify_fails_when_a_check_does(monkeypatch, capsys, claim):
    def false():
        raise proofs.CheckFailed("1 is not 2")

    assert verify(monkeypatch, claim, dataclasses.replace(claim, _check=false)) == 1
    printed = capsys.readouterr().out
    assert "FAIL" in printed and "1 is not 2" in printed


@pytest.mark.parametrize("port", ["0", "70000", "http", "-1"])
def test_a_bad_port_is_named(capsys, port):
    with pytest.raises(SystemExit):
        main(["serve", f"--port={port}"])
    assert f"from 1 to 65535, got '{port}'" in capsys.readouterr().err


def test_the_server_starts_without_jsonschemas_slow_parser():
    code = "import sys, caching_kit.app.server; print(*filter(sys.modules.get, sys.modules))"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "jsonschema" in loaded and "rfc3987_syntax" not in loaded


def test_verify_takes_a_paper_and_prints_json(capsys):
    assert main(["verify", "edge", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["version"], report["passed"]) == (1, True)
    assert [one["label"] for one in report["claims"]] == [c.label for c in proofs.ledger("edge")]
    example = next(one for one in report["claims"] if one["label"] == "Example 3")
    assert (example["status"], example["grade"]) == ("corrected", "misprint")
    assert "0.16459" in example["evidence"]


def test_json_reports_a_failure(monkeypatch, capsys, claim):
    outcome = proofs.Outcome(claim, False, "1 is not 2")
    monkeypatch.setattr(proofs, "verify", lambda: [outcome])
    assert main(["verify", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["passed"] is False


def test_an_unknown_paper_is_named(capsys):
    assert main(["verify", "torus"]) == 2
    assert "'plane' or 'edge' or 'grid', got 'torus'" in capsys.readouterr().err
