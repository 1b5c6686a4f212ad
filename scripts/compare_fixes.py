#!/usr/bin/env python3
"""Runs `check --fix` on a copy of some skills, and asks the real host what got better or worse."""

import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from compare_frontmatter import generate
from skill_verdicts import Verdict, arguments, ask_host, run_check, skill_folders

LOSS_RULES = {
    "skill/install-dropped",
    "skill/install-key-ignored",
    "skill/metadata-ignored",
    "skill/metadata-type",
    "skill/metadata-unparsable",
    "skill/misplaced-key",
    "skill/misspelt-key",
    "skill/non-ascii-space",
    "skill/unknown-os",
    "skill/unknown-requirement",
}
PLATFORMS = {"darwin", "linux", "win32"}


def is_kept(before: Any, after: Any, key: str = "") -> bool:
    """Whether `after` holds all of `before`. A system that the host has no name for may go."""
    if isinstance(before, dict):
        return isinstance(after, dict) and all(is_kept(v, after.get(k), k) for k, v in before.items())
    if isinstance(before, list):
        wanted = [item for item in before if key != "os" or item in PLATFORMS]
        return all(any(is_kept(item, other) for other in after or []) for item in wanted)
    return before is None or before == after


def harm(before: Verdict, after: Verdict, written: str) -> str | None:
    """A name or description may change only to what the author has `written`."""
    if not before.loads:
        return None
    if not after.loads:
        return "no longer loads"
    for old, new in [(before.name, after.name), (before.description, after.description)]:
        if old != new and " ".join((new or "").split()) not in " ".join(written.split()):
            return f"{old!r} became {new!r}"
    if not is_kept(before.metadata, after.metadata):
        return f"metadata {before.metadata} became {after.metadata}"
    return None


def losing_metadata(binary: str, folders: list[Path]) -> set[Path]:
    def is_loss(finding: dict[str, Any]) -> bool:
        return finding["rule"] in LOSS_RULES and finding["severity"] == "warning"

    reports = run_check(binary, folders)
    return {Path(r["path"]) for r in reports if r["loads"] and any(map(is_loss, r["findings"]))}


def skill_files(folders: list[Path]) -> dict[Path, bytes]:
    paths = (path for folder in folders for path in folder.iterdir())
    return {path: path.read_bytes() for path in paths if path.name.lower() == "skill.md"}


def main() -> int:
    parser = arguments(__doc__)
    parser.add_argument("--unsafe-fixes", action="store_true")
    options = parser.parse_args()
    flags = ["--fix", "--unsafe-fixes"] if options.unsafe_fixes else ["--fix"]
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve()
        if options.corpus:
            shutil.copytree(options.corpus, root, symlinks=True, dirs_exist_ok=True)
        else:
            generate(root, options.count, options.seed)
        folders = skill_folders(root)
        before, losing = ask_host(options.oracle, folders), losing_metadata(options.binary, folders)
        written = {path.parent: data.decode(errors="replace") for path, data in skill_files(folders).items()}
        run_check(options.binary, folders, flags)
        fixed = skill_files(folders)
        after, still_losing = ask_host(options.oracle, folders), losing_metadata(options.binary, folders)
        run_check(options.binary, folders, flags)
        unsettled = [path for path, content in skill_files(folders).items() - fixed.items()]

    worse = {f: cause for f in before if (cause := harm(before[f], after[f], written[f]))}
    for folder, cause in worse.items():
        print(f"{folder.relative_to(root)}: {cause}")
    for path in unsettled:
        print(f"{path.relative_to(root)}: a second run changed it")
    refused = [folder for folder in before if not before[folder].loads]
    richer = {folder for folder in losing if before[folder].metadata != after[folder].metadata}
    print(f"{len(before)} skills; {len(worse)} worse; {len(unsettled)} changed by a second run")
    print(f"{len(refused)} refused; {sum(after[folder].loads for folder in refused)} of them now load")
    print(
        f"{len(losing)} lose metadata; the host now keeps more of {len(richer)},"
        f" and {len(richer - still_losing)} of those lose none"
    )
    return 1 if worse or unsettled else 0


if __name__ == "__main__":
    sys.exit(main())
