import json

from tests.command import run


def test_the_benchmark_runs_and_leaves_nothing_behind(tmp_path):
    done = run(tmp_path, "bench", "--complaints", "40", "--rounds", "1", "--stored", "500")
    assert done.returncode == 0, done.stderr
    assert {"share_of_floor", "filing_full_to_empty", "dialog_turns_per_second"} <= json.loads(done.stdout).keys()
    assert list(tmp_path.iterdir()) == []
