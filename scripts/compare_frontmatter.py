#!/usr/bin/env python3
"""Compares skill-vet's skill loader with the real host's, on a corpus or on generated frontmatter."""

import random
import sys
import tempfile
from pathlib import Path

from skill_verdicts import arguments, ask_host, ask_skill_vet, skill_folders

KEYS = ["name", "summary", "read_when", "tags", "usage", "version", '"description"', "a b", "1"]
WORDS = [
    *"Take notes when asked é 日本語 🦞 1.10 0x1F 0o7 1e21 -.5 +1 .inf ~ null true yes it's".split(),
    *"https://a.example/b#c C:\\dir \\n \\u00e9 \\ud83e\\udd9e **Bold** *x &x !t !!str !!int".split(),
    *"when: a:b #tag # - ? : , [a] [a,b] {a} {{a}} [ ] { } \" ' \"q\" 'q' `c` @me % | > >- ...".split(),
    *["\t", "\u00a0", "\u3000", "\u2028", "\ufeff", "\x07", "<b>", "--- x"],
]
VALUES = [
    "|\n  One: a\n\n    two # b\n  three\n",
    ">-\n  One\n  two\n\n  three\n    four\n  five",
    "|2+\n   One\n  two\n",
    '"One\n  two \\\n  three\\t\\"x\\""',
    "'It''s\n\n  two'",
    "One\n  two\n\n  three # c",
    "\n  One\n  two",
    "\n- a\n- b: c\n  d: [e, f]\n-\n  - g",
    "\n  a: &x 1\n  # c\n  b: *x\n  ? c\n  : d",
    "[a, b: c, 'd', {e: f, g},\n  h\n]",
]
METADATA = [
    '{"openclaw":{"emoji":"N","os":["darwin"],"requires":{"bins":["jq"],"env":"A, B"}}}',
    "{clawdbot: {always: true, requires: {anyBins: ['a', 1, null,]}, skillKey: 'k'}}",
    '\n  {\n    "openclaw":\n      {\n        "requires": { "bins": ["jq"], },\n      },\n  }',
    '{\n  "openclaw": {"install": [{"kind": "node", "package": "@a/b@1.2.3", "bins": ["b"]}]}\n}',
    "\n  openclaw:\n    primaryEnv: A\n    homepage: |\n      h\n\n    os: [linux]\n    install:\n"
    "    - kind: brew\n      cask: a/b\n    - type: UV\n      package: a[b]>=1\n      id: i",
    "\n  base: &x\n    emoji: N\n  clawdbot: *x",
    '\'{"openclaw": {"emoji": "N", "requires": {"config": ["a.b"]}}}\'',
    '|\n  {"openclaw": {"install": [{"kind": "download", "url": "HTTPS://A.example", "extract": true},\n'
    '  {"kind": "go", "module": "a.example/b@v1", "stripComponents": 1, "os": "linux"}]}}',
    '{"moltbot": {"os": ["macos", "windows"], "requires": {"bin": ["jq"], "os": ["linux"]}}}',
    "{openclaw: {emoji: N, env: [A], install: [{kind: npm, package: a}]}}",
    "\n  requires:\n    bins: [jq]\n  clawdbot:\n    always: 'true'\n    instal:\n"
    "      - kind: pip\n        pkg: a\nos: [osx]\nrequires:\n  env:\n  - A",
]
SLIPS = [*" \t\n:#-\"',[]{}&*!|>?\\", "\n ", "\n  ", ": ", " #", "\n#c\n", "\n\t", "\n\n", "- "]


def value(rng: random.Random) -> str:
    if rng.random() < 0.3:
        return rng.choice(VALUES)
    return " ".join(rng.choices(WORDS, k=rng.randint(0, 4)))


def frontmatter(rng: random.Random) -> str:
    entries = [f"description: {value(rng) if rng.random() < 0.6 else 'Take notes.'}"]
    entries += [f"{key}: {value(rng)}" for key in rng.sample(KEYS, rng.choice([0, 1, 1, 2]))]
    if rng.random() < 0.5:
        entries.append(f"metadata: {rng.choice(METADATA)}")
    rng.shuffle(entries)
    text = "\n".join(entries)
    for _ in range(rng.choice([0, 0, 1, 1, 2])):
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice(["", rng.choice(SLIPS)]) + text[at + rng.randint(0, 1) :]
    return text


def generate(root: Path, count: int, seed: int) -> None:
    rng = random.Random(seed)
    for index in range(count):
        folder = root / f"case-{index}"
        folder.mkdir()
        (folder / "SKILL.md").write_bytes(f"---\n{frontmatter(rng)}\n---\nBody.\n".encode())


def main() -> int:
    options = arguments(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if not options.corpus:
            generate(Path(scratch), options.count, options.seed)
        folders = skill_folders(options.corpus or Path(scratch))
        host, ours = ask_host(options.oracle, folders), ask_skill_vet(options.binary, folders)
        differing = [folder for folder in host if host[folder] != ours.get(folder)]
        for folder in differing:
            print(folder if options.corpus else repr((folder / "SKILL.md").read_text()))
            print(f"  host: {host[folder]}\n  ours: {ours.get(folder)}")
    loading = sum(verdict.loads for verdict in host.values())
    print(f"{len(host) - len(differing)} of {len(host)} agree; the host loads {loading}")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
