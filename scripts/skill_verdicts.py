"""What skill-vet and the real host each make of skill folders.

The host is asked through an oracle: a command that reads folder paths from standard input, one a
line, and prints one JSON object for each, with `path`, `accepted`, `name`, `description` and
`metadata` as OpenClaw's own loader gives them.
"""

import argparse
import json
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

FOLDERS_PER_RUN = 2000


class Verdict(NamedTuple):
    loads: bool
    name: str | None
    description: str | None
    metadata: dict[str, Any] | None


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--oracle", required=True, help="the command that asks the real host")
    parser.add_argument("--binary", default="target/debug/skill-vet")
    parser.add_argument("--corpus", type=Path, help="take these skills instead of generated ones")
    parser.add_argument("--count", type=int, default=2000, help="how many skills to generate")
    parser.add_argument("--seed", type=int, default=1)
    return parser


def skill_folders(root: Path) -> list[Path]:
    return sorted({path.parent for path in root.rglob("*") if path.name.lower() == "skill.md"})


def verdict(entry: dict[str, Any], loads: str) -> Verdict:
    return Verdict(entry[loads], entry.get("name"), entry.get("description"), entry.get("metadata"))


def ask_host(oracle: str, folders: list[Path]) -> dict[Path, Verdict]:
    """A folder on which the host itself throws is left out."""
    paths = "".join(f"{folder}\n" for folder in folders)
    run = subprocess.run(shlex.split(oracle), input=paths.encode(), capture_output=True, check=False)
    entries = [json.loads(line) for line in run.stdout.splitlines()]
    if len(entries) != len(folders):
        raise SystemExit(f"the oracle judged {len(entries)} of {len(folders)}: {run.stderr.decode()}")
    return {Path(e["path"]): verdict(e, "accepted") for e in entries if "error" not in e}


def run_check(binary: str, folders: list[Path], flags: Sequence[str] = ()) -> list[dict[str, Any]]:
    reports = []
    for start in range(0, len(folders), FOLDERS_PER_RUN):
        command = [binary, "check", "--no-config", "--kind", "skill", "--format", "jsonl", *flags]
        command += map(str, folders[start : start + FOLDERS_PER_RUN])
        run = subprocess.run(command, capture_output=True, check=False)
        if run.returncode not in (0, 1):
            raise SystemExit(f"skill-vet failed: {run.stderr.decode()}")
        reports += map(json.loads, run.stdout.splitlines())
    return reports


def ask_skill_vet(binary: str, folders: list[Path]) -> dict[Path, Verdict]:
    return {Path(report["path"]): verdict(report, "loads") for report in run_check(binary, folders)}
