import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import phd_nb

COMMAND = [sys.executable, "-c", "import sys; from phd_nb.cli import main; sys.exit(main())"]


@pytest.fixture
def study(cli, frame):
    frame = frame.assign(site=list("abcd") * 4, age=np.arange(16) ** 2 % 23 + 40.5)
    frame.to_csv("data.csv")
    return frame


def test_demo(cli):
    done = cli("demo")
    assert done.code == 0 and "1 signal" in done.out and "freedman_lane_hd" in done.out
    assert len(done.out.splitlines()) < 24 and not done.err  # one screen
    assert Path("phd-nb-demo.png").read_bytes().startswith(b"\x89PNG")


def test_a_drawn_seed_repeats_the_run(cli, study):
    assert cli("scan data.csv --outcome yield --resamples 999 --adjust bh --out first.json").code == 0
    first = json.loads(Path("first.json").read_text("utf-8"))
    cli(
        f"scan data.csv --outcome yield --resamples 999 --adjust bh --seed {first['settings']['seed']} --out again.json"
    )
    assert json.loads(Path("again.json").read_text("utf-8")) == first
    assert first["settings"]["method"] == "double-selection"


def test_roles_reach_the_test(cli, study):
    roles = "--outcome yield --interest gène3 --always age --blocks site"
    done = cli(f"test data.csv {roles} --method FLH1 --penalty 5 --seed 2 --resamples 499 --out o.csv --report r.html")
    Z = study.drop(columns=["yield", "gène3", "age", "site"])
    options = {"penalty": 5, "rng": 2, "n_resamples": 499}
    expected = phd_nb.get_method("FLH1")(
        study["yield"], study["gène3"], Z, always=study["age"], blocks=study["site"], **options
    )
    row = pd.read_csv("o.csv").iloc[0]
    np.testing.assert_allclose(
        [row["pvalue"], row["low_95"], row["high_95"]], [expected.pvalue, *expected.confidence_interval()]
    )
    assert "95% interval" in done.out and "within 4 blocks" in Path("r.html").read_text("utf-8")


@pytest.mark.filterwarnings("ignore:The model was cut off")
def test_locate(cli, study):
    done = cli("locate data.csv --outcome yield --always age --blocks site --seed 2 --out o.json --report r.html")
    X = study.drop(columns=["yield", "age", "site"])
    expected = phd_nb.locate(study["yield"], X, always=study["age"], blocks=study["site"], rng=2, progress=False)
    stored = json.loads(Path("o.json").read_text("utf-8"))
    assert expected.signals[0].lead == "gène3" and "gène3" in done.out
    assert [(s["columns"], s["pvalue"]) for s in stored["signals"]] == [
        (list(s.columns), s.pvalue) for s in expected.signals
    ]
    assert expected.conclusion in Path("r.html").read_text("utf-8")
    assert cli("locate data.csv --outcome yield --seed 2 --out o.csv").code == 0
    assert len(pd.read_csv("o.csv")) == 22


@pytest.mark.parametrize("method", ["DS", "FLH2", "BM", "ZZ", "BO"])
def test_methods(cli, study, method):
    for command in ("scan", "test --interest gène3", "check --interest gène3 --simulations 2"):
        name, *own = command.split(" ", 1)
        done = cli(
            f"{name} data.csv {''.join(own)} --outcome yield --drop site --method {method} --resamples 99 --out o.csv"
        )
        assert done.code == 0, done.err
        assert set(pd.read_csv("o.csv")["method"]) == {phd_nb.get_method(method).name}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("scan nowhere.csv --outcome yield", "No such file"),
        ("scan . --outcome yield", "directory"),
        ("scan data.csv --outcome yeild", "Did you mean 'yield'"),
        ("scan data.csv --outcome site --method DR", "Use double selection"),
        ("scan data.csv --outcome yield --out data.csv", "is an input file"),
        ("scan data.csv --outcome yield --out no/folder.csv", "does not exist"),
        ("scan data.csv --outcome yield --out results.xlsx", "'.csv', '.json'"),
        ("scan data.csv --outcome yield --method magic", "Unknown method"),
        ("scan data.csv --outcome yield --resamples 0", "--resamples must be"),
        ("scan data.csv --outcome yield --seed -1", "--seed must be"),
        ("scan data.csv --outcome yield --penalty 3", "has no --penalty"),
        ("scan data.csv --outcome yield --method DR --penalty -3", "negative"),
        ("scan data.csv --outcome yield --method kennedy", "high-dimensional"),
        ("scan data.csv --outcome yield --method ZZ --blocks site", "cannot honour blocks"),
        ("test data.csv --outcome yield --interest yield", "named twice"),
        ("test data.csv --outcome yield", "--interest"),
        ("reproduce --tables 12", "2 to 11"),
    ],
)
def test_bad_input(cli, study, arguments, message):
    before = Path("data.csv").read_bytes()
    done = cli(arguments)
    assert (done.code, done.out) == (2, "") and message in done.err
    assert Path("data.csv").read_bytes() == before


@pytest.mark.filterwarnings("always")
def test_missing_values(cli, study):
    study.loc["s04", "gène7"] = np.nan
    study.to_csv("data.csv")
    refused, done = (cli(f"scan data.csv --outcome yield --resamples 99 {more}") for more in ("", "--nan-policy omit"))
    assert refused.code == 2 and all(part in refused.err for part in ("'s04'", "'gène7'", "--nan-policy omit"))
    assert done.code == 0 and "Omitted 1 of 16 rows" in done.err


def test_a_sample_without_a_sheet_row(cli, study):
    study.drop(columns="yield").to_csv("data.csv")
    study[["yield"]].iloc[1:].to_csv("sheet.csv")
    done = cli("scan data.csv --samples sheet.csv --outcome yield")
    assert done.code == 2 and "no row for 's00'" in done.err


@pytest.mark.slow
def test_ctrl_c_ends_an_endless_scan(cli, study):
    arguments = f"scan data.csv --outcome yield --drop site --method DR --resamples {10**13}".split()
    with subprocess.Popen(
        COMMAND + arguments,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert "Read data.csv" in process.stderr.readline()
            time.sleep(3)
            process.send_signal(signal.SIGINT)
            _, err = process.communicate(timeout=120)
        finally:
            process.kill()
    assert process.returncode == 130 and "Traceback" not in err


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.slow
def test_riboflavin_scan_stays_under_1_gb(cli, riboflavin):
    if not (path := Path(os.environ.get("PHD_NB_DATA", ""), "riboflavin.csv")).exists():
        pytest.skip("PHD_NB_DATA has no riboflavin.csv")
    script = "from phd_nb.cli import main; assert not main(); print(open('/proc/self/status').read())"
    arguments = ["scan", path, *["--outcome", "q_RIBFLV", "--method", "flhd-semipartial", "--out", "results.csv"]]
    status = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, check=True
    ).stdout
    assert int(status.split("VmHWM:")[1].split()[0]) < 10**9 / 1024
    assert pd.read_csv("results.csv")["pvalue"].between(0, 1, "right").sum() == 4088


@pytest.mark.parametrize("flag", ["--out out.csv", "--report out.html"])
def test_a_read_only_file_is_not_replaced(cli, frame, flag):
    frame.to_csv("data.csv")
    target = Path(flag.split()[1])
    target.write_text("kept")
    target.chmod(0o444)
    done = cli(f"associate data.csv --outcome yield {flag}")
    assert (done.code, target.read_text()) == (2, "kept") and "read-only" in done.err
