"""Time the treebank's import and queries against pytregex, and its three planners.

python benchmarks/treebank.py keyaki.tar.gz [--no-peer]
"""

import argparse
import gc
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from costbuilder.treebank.query.planning import PLANNERS
from costbuilder.treebank.query.search import Searcher
from costbuilder.treebank.query.syntax import parse_query
from costbuilder.treebank.store.bank import open_for_reading

QUERIES = Path(__file__).with_name("treebank_queries.txt").read_text("utf-8").splitlines()
REPEATS = 3


def timed(work, *arguments):
    start = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - start, result


def run_import(bank, files):
    """The whole command, and its peak memory in MB."""
    command = [sys.executable, "-m", "costbuilder", "treebank", "import", bank, *files]
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status:
        sys.exit("the import failed")
    return usage.ru_maxrss / 1024


def search(path, planner, query):
    """From opening the bank to a list of the hits, with nothing kept from the last search."""
    with open_for_reading(path) as bank:
        return len(Searcher(bank, planner).keys(parse_query(query)))


def time_peer(files):
    from pytregex.tree import Tree
    from pytregex.tregex import TregexPattern

    loading, trees = timed(
        lambda: [t for f in files for t in Tree.fromstring(f.read_text("utf-8"))]
    )
    gc.freeze()  # or the collector would walk all the trees during its searches
    results = {}
    for query in QUERIES:
        seconds, nodes = timed(TregexPattern(query).findall, trees)
        results[query] = seconds, len(set(map(id, nodes)))
    return loading, results


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", help="the Keyaki Treebank's .psd files, as a tar archive")
    parser.add_argument("--no-peer", action="store_true", help="leave out pytregex")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        with tarfile.open(args.archive) as archive:
            archive.extractall(scratch, filter="data")
        files, bank = sorted(Path(scratch).rglob("*.psd")), Path(scratch, "bank")
        quarter = run_import(Path(scratch, "quarter"), files[::4])
        importing, memory = timed(run_import, bank, [args.archive])
        print(f"import: {importing:.1f} s, {bank.stat().st_size / 1e6:.0f} MB on disk")
        print(f"memory: {memory:.0f} MB; {quarter:.0f} MB for a quarter of the files")
        times, hits = {planner: {} for planner in PLANNERS}, {}
        for query in QUERIES:
            for planner in PLANNERS:
                runs = [timed(search, bank, planner, query) for _ in range(REPEATS)]
                times[planner][query], count = statistics.median_low(runs)
                assert hits.setdefault(query, count) == count, (query, planner)
        loading, peer = (0, {}) if args.no_peer else time_peer(files)

    print("hits", *PLANNERS, "pytregex", "query", sep="\t")
    for query in QUERIES:
        seconds, count = peer.get(query, (0, hits[query]))
        assert count == hits[query], (query, count)
        columns = [*(times[planner][query] for planner in PLANNERS), seconds]
        print(count, *(f"{value * 1000:.0f} ms" for value in columns), query, sep="\t")
    for planner, own in times.items():
        line = f"{planner}: median {statistics.median(own.values()) * 1000:.0f} ms,"
        line += f" all {sum(own.values()):.2f} s"
        if ratios := [seconds / own[query] for query, (seconds, _) in peer.items()]:
            line += f"; {statistics.median(ratios):.0f} times pytregex, least {min(ratios):.0f}"
        print(line)
    if peer:
        seconds = [value for value, _ in peer.values()]
        print(
            f"pytregex: median {statistics.median(seconds) * 1000:.0f} ms, all {sum(seconds):.1f} s"
        )
        print(f"it loads in {loading:.1f} s; the import takes {importing / loading:.1f} times that")


if __name__ == "__main__":
    main()
