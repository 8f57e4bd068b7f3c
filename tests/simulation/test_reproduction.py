"""The published tables."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.proportion import proportions_ztest

import hetanova_edu as he
from hetanova_edu.cli import main
from hetanova_edu.cli.commands import reproduce as command
from hetanova_edu.simulation import reproduction

PRINTED = he.published_rates()
SMALL = {"paper": "zhang2015a", "table": 2, "n_datasets": 60, "n_resamples": 99}


@pytest.fixture(scope="module")
def small():
    return he.reproduce(**SMALL).table


@pytest.mark.parametrize(("paper", "table"), PRINTED.groupby(["paper", "table"]).groups)
def test_a_sample_from_every_table_agrees(paper, table):
    # From each printed column, its two extremes and two rows at fixed places.
    for _, column in he.published_rates(paper, table).groupby("column"):
        for position in {column["rate"].idxmax(), column["rate"].idxmin(), *column.index[[4, 11]]}:
            row = {**column.loc[position], "position": position}
            rate = reproduction.recompute(row, 2500, 999, seed=0)
            z, _ = proportions_ztest(2500 * np.array([rate, row["rate"]]), [2500, 2500])
            assert rate == row["rate"] or abs(z) < 4.5, row


def test_rows_keep_their_order_and_z_is_the_two_proportion_statistic(small):
    assert len(PRINTED) == 972
    assert small.drop(columns=["recomputed", "z"]).equals(he.published_rates("zhang2015a", 2))
    for row in small.itertuples():
        z, _ = proportions_ztest([60 * row.recomputed, 2500 * row.rate], [60, 2500])
        assert row.z == pytest.approx(z)


def test_neither_threads_nor_the_choice_of_rows_change_a_number(small):
    with ThreadPoolExecutor(3) as pool:
        both = he.reproduce(**SMALL | {"table": None}, executor=pool).table
    assert both.loc[small.index].equals(small)


def test_a_dask_cluster_gives_the_same_numbers(small):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        assert he.reproduce(**SMALL, executor=client.get_executor()).table.equals(small)


def test_the_command_writes_the_same_numbers(small, tmp_path):
    out = tmp_path / "rates.csv"
    flags = "reproduce --paper zhang2015a --table 2 --datasets 60 --resamples 99 --out"
    subprocess.run([sys.executable, "-m", "hetanova_edu", *flags.split(), out], check=True)
    written = pd.read_csv(out, dtype={"shape": str})
    pd.testing.assert_frame_equal(written, small.reset_index(drop=True), check_dtype=False)


def test_an_interrupt_keeps_finished_rows_and_an_earlier_file(monkeypatch, tmp_path):
    def two_then_interrupt(rows, *_):
        yield from [(5, 0.04), (1, 0.02)]
        raise KeyboardInterrupt

    monkeypatch.setattr(reproduction, "_as_they_finish", two_then_interrupt)
    for name in command.THREAD_VARIABLES:
        monkeypatch.setenv(name, "1")
    out = tmp_path / "rates.csv"
    out.write_text("earlier", encoding="utf-8")
    assert main(["reproduce", "--out", str(out)]) == 130
    assert out.read_text(encoding="utf-8") == "earlier"
    assert pd.read_csv(tmp_path / "rates.partial.csv")["recomputed"].tolist() == [0.02, 0.04]


def test_a_file_that_cannot_be_written_loses_no_rows(monkeypatch, tmp_path, capsys):
    out = tmp_path / "rates.csv"

    def block_the_file(rows, *_):
        out.mkdir()
        yield 1, 0.02

    monkeypatch.setattr(reproduction, "_as_they_finish", block_the_file)
    monkeypatch.setattr(command.tempfile, "tempdir", str(tmp_path))
    for name in command.THREAD_VARIABLES:
        monkeypatch.setenv(name, "1")
    assert main(["reproduce", "--workers", "1", "--out", str(out)]) == 1
    (rescued,) = tmp_path.glob("hetanova-*/rates.csv")
    assert str(rescued) in capsys.readouterr().out
    assert pd.read_csv(rescued)["recomputed"].tolist() == [0.02]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no process groups to signal")
def test_ctrl_c_ends_a_busy_worker_quietly():
    script = (
        "import os, signal, time\n"
        "from hetanova_edu.cli.commands.reproduce import _pool\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "try:\n"
        "    with _pool(1) as pool:\n"
        "        rows = [pool.submit(time.sleep, 100) for _ in range(9)]\n"
        "        while not rows[0].running():\n"
        "            time.sleep(0.001)\n"
        "        os.killpg(os.getpid(), signal.SIGINT)\n"
        "        rows[0].result()\n"
        "except KeyboardInterrupt:\n"
        "    print('stopped')\n"
    )
    # A worker left behind would hold the pipes open, and so run into the timeout.
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, start_new_session=True, timeout=90
    )
    assert (done.stdout.strip(), done.stderr) == (b"stopped", b"")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"paper": "zhang"}, "'zhang2015a'"),
        ({"paper": "zhang2015a", "table": 3}, "1, 2"),
        ({"n_resamples": 19}, "too few"),
        ({"executor": 4}, "Executor"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(he.InputError, match=message):
        he.reproduce(**options)
