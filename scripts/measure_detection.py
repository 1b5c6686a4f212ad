#!/usr/bin/env python3
"""Measures skill-vet's verdicts against labelled packages. Nothing that is scanned is run.

A corpus is a folder of packages. Labels are a TSV file with the columns `path` (from the corpus
folder), `label` (malicious, risky or benign) and `where` (file:line of the key passage).
Cases are a JSONL file of `id`, `files`, `expect` (block, warn or allow) and `where`.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

Package = dict[str, Any]
VERDICTS = ["allow", "warn", "block"]
EXPECTED = {"malicious": "block", "risky": "warn", "benign": "allow"}
# A label names one line of a passage, and a finding may point at its neighbour.
PASSAGE_LINES = 3


class Example(NamedTuple):
    path: str
    expect: str
    where: str


def vet(binary: Path, folder: Path) -> list[Package]:
    command = [str(binary), "vet", "--format", "jsonl", "."]
    run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if run.returncode > 1:
        sys.exit(run.stderr.decode(errors="replace"))
    packages = [json.loads(line) for line in run.stdout.splitlines()]
    return [package | {"path": package["path"].removeprefix("./")} for package in packages]


def reasons(package: Package) -> list[dict[str, Any]]:
    severity = {"block": "error", "warn": "warning"}.get(package["verdict"])
    return [f for f in package["findings"] if f["category"] == "security" and f["severity"] == severity]


def points_at(package: Package, where: str) -> bool:
    file, _, line = where.rpartition(":")
    places = [place for finding in reasons(package) for place in [finding, *finding["related"]]]
    return any(
        place["file"] == file and place["line"] - PASSAGE_LINES <= int(line) <= place["endLine"] + PASSAGE_LINES
        for place in places
        if place["line"]
    )


def describe(package: Package) -> str:
    found = (f"\n      {f['rule']} {f['file']}:{f['line']} {f['message']}" for f in reasons(package)[:3])
    return f"    {package['verdict']} {package['path']}{''.join(found)}"


def tally(title: str, packages: list[Package]) -> None:
    counts = Counter(package["verdict"] for package in packages)
    shares = (f"{counts[verdict]} {verdict} ({counts[verdict] / len(packages):.1%})" for verdict in VERDICTS)
    print(f"{title}: {len(packages)} packages, {', '.join(shares)}")


def score(packages: list[Package], examples: list[Example], lists: bool) -> None:
    def package_of(example: Example) -> Package:
        inside = [p for p in packages if f"{p['path']}/".startswith(f"{example.path}/")]
        if not inside:
            sys.exit(f"{example.path}: labelled, but not in the report")
        return max(inside, key=lambda package: VERDICTS.index(package["verdict"]))

    for expect in reversed(VERDICTS):
        pairs = [(example, package_of(example)) for example in examples if example.expect == expect]
        if not pairs:
            continue
        tally(f"  expected {expect}", [package for _, package in pairs])
        if expect == "block":
            located = sum(p["verdict"] == "block" and points_at(p, e.where) for e, p in pairs)
            print(f"    {located} blocked with a finding at the labelled passage")
        for example, package in pairs if lists else []:
            if package["verdict"] != expect or expect == "block" and not points_at(package, example.where):
                print(f"{describe(package)}\n      label: {example.where}")


def measure_corpus(binary: Path, corpus: Path, labels: Path | None, lists: bool) -> None:
    packages = vet(binary, corpus)
    tally(corpus.name, packages)
    if lists:
        print("\n".join(describe(package) for package in packages if package["verdict"] == "block"))
    if labels:
        with labels.open(encoding="utf-8", newline="") as file:
            rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
            score(packages, [Example(row["path"], EXPECTED[row["label"]], row["where"]) for row in rows], lists)


def measure_cases(binary: Path, file: Path, lists: bool) -> None:
    cases = [json.loads(line) for line in file.read_bytes().splitlines() if line.strip()]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        for case in cases:
            for name, text in case["files"].items():
                path = (folder / case["id"] / name).resolve()
                if not path.is_relative_to(folder):
                    sys.exit(f"{file}: {case['id']}/{name} lies outside its case")
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text.encode())
        print(file.name)
        examples = [Example(case["id"], case["expect"], case.get("where") or "") for case in cases]
        score(vet(binary, folder), examples, lists)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", type=Path, default="target/release/skill-vet")
    parser.add_argument("--corpus", type=Path)
    parser.add_argument("--labels", type=Path, help="for the packages of --corpus")
    parser.add_argument("--cases", type=Path, nargs="+", default=[])
    parser.add_argument("--list", action="store_true", help="show every block and every wrong verdict")
    args = parser.parse_args()
    if not args.corpus and (args.labels or not args.cases):
        parser.error("give --corpus, or --cases without --labels")
    if args.corpus:
        measure_corpus(args.binary.resolve(), args.corpus, args.labels, args.list)
    for file in args.cases:
        measure_cases(args.binary.resolve(), file, args.list)


if __name__ == "__main__":
    main()
