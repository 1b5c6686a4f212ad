#!/usr/bin/env python3
"""Times skill-vet beside agnix (`pip install agnix==0.59.3`), on a corpus or a generated one.

Each figure is the median of several runs, and the tools take turns. Linux only.
"""

import argparse
import hashlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parent.parent
SMALL_SKILL = PROJECT / "fixtures/examples/notes"
GENERATED_COPIES = 20

Command = list[str | Path]


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def run_once(command: Command) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024)


def measure(runs: int, *commands: Command) -> list[Cost]:
    rounds = [[run_once(command) for command in commands] for _ in range(runs + 1)][1:]
    return [Cost(*map(statistics.median, zip(*costs))) for costs in zip(*rounds)]


def generate(folder: Path) -> Path:
    for line in (PROJECT / "fixtures/cases/threats.jsonl").read_bytes().splitlines():
        case = json.loads(line)
        for copy in range(GENERATED_COPIES):
            for name, text in case["files"].items():
                path = folder / str(copy) / case["id"] / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text.encode())
    return folder


def digest(command: Command, **variables: str) -> str:
    report = subprocess.run(command, env=os.environ | variables, stdout=subprocess.PIPE, check=False).stdout
    return hashlib.sha256(report).hexdigest()[:12]


def growth(title: str, one: Cost, ten: Cost) -> None:
    print(f"{title}: {one.cpu:.3f} to {ten.cpu:.3f} CPU s, {ten.cpu / one.cpu:.1f} times; {ten.megabytes:.0f} MB")


def measure_growth(vet: Command, corpus: Path, scratch: Path, runs: int) -> None:
    for copy in range(10):
        shutil.copytree(corpus, scratch / f"copies/{copy}", symlinks=True)
    growth("ten copies of the corpus", *measure(runs, [*vet, scratch / "copies/0"], [*vet, scratch / "copies"]))
    files = [path for path in corpus.rglob("*") if path.is_file()]
    for suffix in (".md", ".js", ".py", ".json"):
        largest = max((path for path in files if path.suffix == suffix), key=lambda path: path.stat().st_size)
        for times in (1, 10):
            shutil.copytree(SMALL_SKILL, scratch / f"{times}{suffix}")
            (scratch / f"{times}{suffix}/large{suffix}").write_bytes((largest.read_bytes() + b"\n") * times)
        costs = measure(runs, [*vet, scratch / f"1{suffix}"], [*vet, scratch / f"10{suffix}"])
        growth(f"ten times the largest {suffix} file", *costs)
    skills = [path.parent for path in files if path.name == "SKILL.md"]
    fullest = max(skills, key=lambda folder: sum(1 for _ in folder.rglob("*")))
    shutil.copytree(SMALL_SKILL, scratch / "full")
    for copy in range(10):
        shutil.copytree(fullest, scratch / f"full/{copy}", symlinks=True)
    growth("ten times the most files", *measure(runs, [*vet, fullest], [*vet, scratch / "full"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path, help="a folder of skills")
    parser.add_argument("--binary", type=Path, default=PROJECT / "target/release/skill-vet")
    parser.add_argument("--agnix", default="agnix")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--growth", action="store_true", help="also measure ten times the input")
    args = parser.parse_args()
    for program in (args.binary, args.agnix):
        if not shutil.which(program):
            parser.error(f"{program}: not found")
    vet: Command = [args.binary, "vet", "--format", "jsonl"]
    agnix: Command = [args.agnix, "--format", "json"]
    with tempfile.TemporaryDirectory() as scratch:
        corpus = args.corpus or generate(Path(scratch, "generated"))
        for title, target, runs in [("corpus", corpus, args.runs), ("one skill", SMALL_SKILL, 40 * args.runs)]:
            ours, theirs = measure(runs, [*vet, target], [*agnix, target])
            costs = f"skill-vet {ours.cpu * 1000:.1f} CPU ms, agnix {theirs.cpu * 1000:.1f} CPU ms"
            print(f"{title}: {costs}, ratio {ours.cpu / theirs.cpu:.2f}")
        one, two = measure(args.runs, [*vet, "--jobs", "1", corpus], [*vet, "--jobs", "2", corpus])
        print(f"threads: one {one.wall:.2f} s, two {two.wall:.2f} s, {one.wall / two.wall:.2f} times as fast")
        filtered, unfiltered = digest([*vet, corpus]), digest([*vet, corpus], SKILL_VET_NO_PREFILTER="1")
        print(f"report: {filtered}; with the prefilter off: {unfiltered}")
        if args.growth:
            measure_growth(vet, corpus, Path(scratch), min(args.runs, 3))
    sys.exit(filtered != unfiltered)


if __name__ == "__main__":
    main()
