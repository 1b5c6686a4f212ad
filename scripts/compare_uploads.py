#!/usr/bin/env python3
"""Compares the files that `check --publish` lists for a skill with those of ClawHub's own client.

Makes random skill folders with ignore files, and asks the function with which the client gathers
an upload. No registry is contacted.

    compare_uploads.py BINARY CLAWHUB_PACKAGE [--count N] [--seed N]
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

FILES: list[str] = [
    "README.md", "notes.LOG", "run.log", "key.pem", "a b.txt", "skill-card.md", ".env", "#draft.md",
    "dist/cli.js", "dist/deep/map.json", "Dist/other.js", "scripts/run.py", "scripts/.hidden",
    "scripts/dist/x.js", "scripts/skill-card.md", "node_modules/a/index.js", "lib/node_modules/b.js",
    ".github/ci.yml", "docs/ü.md", "docs/{a}.md", "docs/SKILL.md",
]  # fmt: skip
PATTERNS: list[str] = [
    "*", "*.md", "*.log", "*.{pem,log}", "dist", "dist/", "/dist", "dist/*", "dist/**", "**/deep",
    "scripts/*.py", "SCRIPTS", "ke?.pem", "[a-k]*", "a b.txt", "README.md  ", " README.md",
    "# comment", "\\#draft.md", "{a}.md", "!dist", "!dist/cli.js", "!*.md", "!.env", "!*/",
    "!node_modules", "!scripts/", "**/*.js", "./dist", "",
]  # fmt: skip
IGNORE_FILES: list[str] = [".gitignore", ".clawhubignore", ".clawdhubignore", "scripts/.gitignore"]
CLIENT: str = """
const [module, ...folders] = process.argv.slice(1);
const { prepareSkillFilesForPublish } = await import(module);
const lists = {};
for (const folder of folders) {
  lists[folder] = (await prepareSkillFilesForPublish(folder)).map((file) => file.relPath);
}
console.log(JSON.stringify(lists));
"""


def make_skill(folder: Path, chance: random.Random) -> None:
    for name in ["SKILL.md", *FILES]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("---\ndescription: Notes.\n---\n" if name == "SKILL.md" else "")
    (folder / "link.md").symlink_to("README.md")
    for name in chance.sample(IGNORE_FILES, chance.randint(0, len(IGNORE_FILES))):
        text = chance.choice(["\n", "\r\n"]).join(chance.sample(PATTERNS, chance.randint(1, 4)))
        encoding = chance.choices(["utf-8", "utf-8-sig", "utf-16"], [8, 1, 1])[0]
        (folder / name).write_bytes(text.encode(encoding))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("client", type=Path, help="the folder of the clawhub package")
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    chance = random.Random(args.seed)
    module = (args.client.resolve() / "dist/cli/commands/publish.js").as_uri()
    with tempfile.TemporaryDirectory() as root:
        folders = [f"{root}/skill-{index}" for index in range(args.count)]
        for folder in folders:
            make_skill(Path(folder), chance)
        client = ["node", "--input-type=module", "-e", CLIENT, module, *folders]
        theirs = json.loads(subprocess.check_output(client))
        check = [args.binary, "check", "--publish", "--format", "json", *folders]
        report = json.loads(subprocess.run(check, stdout=subprocess.PIPE, check=False).stdout)
        ours = {package["path"]: package["uploads"] for package in report["packages"]}
        differing = [folder for folder in folders if set(ours[folder]) != set(theirs[folder])]
        for folder in differing:
            paths = {name: Path(folder, name) for name in IGNORE_FILES}
            rules = {name: path.read_bytes() for name, path in paths.items() if path.exists()}
            print(sorted(set(ours[folder]) ^ set(theirs[folder])), rules)
    print(f"{args.count - len(differing)} of {args.count} agree")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
