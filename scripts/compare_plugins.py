#!/usr/bin/env python3
"""Mutates valid plugins and compares skill-vet's verdicts with those of a real host.

ORACLE is a command that takes plugin folders on standard input, one a line, and prints for each
a JSON object with `path`, `accepted` and `installable`. Each disagreement is printed as a case
for fixtures/cases/plugin-verdicts.jsonl.
"""

import argparse
import copy
import json
import random
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

# A path's text, its JSON value, or a link's target.
Files = dict[str, Any]

MANIFEST = "openclaw.plugin.json"
CODE = "export default { register() {} };\n"
AGENT_SCHEMA = "https://agent-plugins.org/schemas/1.0.0/plugin.schema.json"
BINDING = {"id": "notes.list", "method": "notes.list", "description": "Lists notes"}
THEME = {
    "id": "dusk",
    "name": "Dusk",
    "description": "Dark",
    "source": "./themes/dusk.json",
    "hats": {"beret": "art/beret.svg"},
    "critters": {"moth": {"source": "art/moth.svg", "title": "Moth", "crossMs": 6000}},
}
STRICT_FIELDS = {
    "categories": ["productivity", "tools"],
    "backupResources": [{"disposition": "include", "scope": "state", "relativePath": "a/b"}],
    "dashboard": {"dataBindings": [BINDING], "actionVerbs": [{**BINDING, "paramShape": {}}]},
    "controlUi": {"entry": "./dist/ui/main.js", "styles": ["dist/ui/css/main.css"]},
    "themes": [THEME],
    "channels": ["chat"],
    "skills": ["./skills"],
}
ODD_VALUES = [None, True, 0, 1.5, 5000, 90001, "", " ", "x", "X", [], [""], ["x"], [None], {}, {"a": 1}]
PREFIXES = [" ", "\ufeff", "\x85", "\t", "./", "././", "../", "/", ".", "@", "a/", "@a/", "c:", "-", "~/", "src/../"]
SUFFIXES = [" ", "\n", "/", "/.", "\\x", ".js", "é", "\u200b", "\0", "x" * 30, "x" * 77, "x" * 500]
IDS = "Node-MCP user user/a @a @a/b @a/b/c @/b a/b . .. @a/.. a\\b Notes 笔记 __proto__ a.b_c".split()
SCRIPTS = """index.js index.ts index.mjs index.cjs index.d.ts main.js Main.js a.test.js index.tsx index.TS
src/index.ts src/index.mts src/index.js src/main.cts dist/index.js dist/index.mjs dist/src/index.js
dist/main.cjs dist/setup.js setup.ts setup.js lib/main.js lib.js/index.js README.md""".split()
VERSIONS = """2026.9.6 2026.9.7 2026.3.24 2026.9 2026.10 2026.3 2026 2027 2025 2026.x 2026.9.x 2026.8.* * x
2026.09.6 v2026.9.6 V2026.9 2026.9.6-beta.1 2026.9.6-1 2026.9.6-0 2026.9.5-2 2026.9.6+b 2026.9+b 2026.9.6-01
2026.9.6.beta.1 2026.9.6.1 2026.9-beta 0.0.0 0.1 1.0.0 latest 2026.x.1 x.9 v2026 vv2026.9.6 vv2026.3 vv2026.9 2026.9.x-beta""".split()
OPERATORS = ["", "", ">=", ">=", ">=", ">", "<", "<=", "=", "^", "~", "~>", "==", ">= ", "=>"]
BUNDLE_FILES = {
    ".claude-plugin/plugin.json": {"name": "Notes"},
    ".codex-plugin/plugin.json": {"name": "notes", "skills": "./skills"},
    ".cursor-plugin/plugin.json": {},
    "plugin.json": {"$schema": AGENT_SCHEMA, "name": "notes"},
    "skills/notes/SKILL.md": "---\ndescription: Notes\n---\n",
    "commands/add.md": "Add a note.\n",
    "hooks/hooks.json": {},
    ".mcp.json": {},
    "settings.json": {},
    "openclaw.extension.json": {"type": "npm", "name": "notes", "npmSpec": "notes"},
}


def valid_plugin(rng: random.Random) -> Files:
    fields = rng.sample(sorted(STRICT_FIELDS), rng.choice([0, 1, 1, 2]))
    manifest = {"id": "notes", "configSchema": {}, **{key: STRICT_FIELDS[key] for key in fields}}
    metadata, scripts = rng.choice(
        [
            ({"extensions": ["./index.js"]}, ["index.js"]),
            ({"extensions": ["./src/index.ts"]}, ["src/index.ts", "dist/index.js"]),
            ({"extensions": ["./index.js", "./lib/main.js"]}, ["index.js", "lib/main.js"]),
            ({"extensions": ["./index.ts"], "runtimeExtensions": ["./main.js"]}, ["main.js"]),
            ({"extensions": ["index.js"], "setupEntry": "./setup.ts"}, ["index.js", "dist/setup.js"]),
        ]
    )
    files = {MANIFEST: manifest, "package.json": {"name": "notes", "openclaw": metadata}}
    return copy.deepcopy(json.loads(json.dumps(files)) | dict.fromkeys(scripts, CODE))


def slots(value: Any) -> Iterator[tuple[Any, Any]]:
    """Each container in a JSON value, with each of its keys."""
    if isinstance(value, (dict, list)):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


def metadata(files: Files) -> dict[str, Any]:
    """The `openclaw` object, or a throwaway one if an earlier mutation broke it."""
    package = files.get("package.json")
    found = package.get("openclaw") if isinstance(package, dict) else None
    return found if isinstance(found, dict) else {}


def change_value(rng: random.Random, files: Files) -> None:
    places = [slot for value in files.values() for slot in slots(value)]
    if not places:
        return
    container, key = rng.choice(places)
    value, odd = container[key], copy.deepcopy(rng.choice(ODD_VALUES))
    if rng.random() < 0.15:
        del container[key]
    elif rng.random() < 0.3:
        container[key] = odd
    elif isinstance(value, str):
        variants = [rng.choice(PREFIXES) + value, value + rng.choice(SUFFIXES)] * 2
        container[key] = rng.choice([*variants, value.upper(), value.replace("/", "\\")])
    elif isinstance(value, list):
        container[key] = json.loads(json.dumps(value * rng.choice([2, 17, 33])))
    elif isinstance(value, dict):
        value[rng.choice(["extra", "fedora", "Big"])] = copy.deepcopy(rng.choice([odd, *value.values()]))
    else:
        container[key] = odd


def change_id(rng: random.Random, files: Files) -> None:
    if isinstance(files.get(MANIFEST), dict):
        files[MANIFEST]["id"] = rng.choice(IDS)


def change_entries(rng: random.Random, files: Files) -> None:
    paths = [rng.choice(["./", "", "./a/../"]) + path for path in rng.sample(SCRIPTS, rng.choice([1, 1, 2]))]
    key = rng.choice(["extensions", "extensions", "runtimeExtensions", "setupEntry", "runtimeSetupEntry"])
    metadata(files)[key] = paths if key.endswith("s") else paths[0]
    files.update(dict.fromkeys([path.split("../")[-1].removeprefix("./") for path in paths if rng.random() < 0.7], CODE))


def change_gate(rng: random.Random, files: Files) -> None:
    pieces = [rng.choice(OPERATORS) + rng.choice(VERSIONS) for _ in range(rng.choice([1, 1, 1, 2]))]
    text = rng.choice([" ", " ", " || ", " - ", ", "]).join(pieces)
    if rng.random() < 0.7:
        metadata(files)["compat"] = {"pluginApi": text}
    else:
        metadata(files)["install"] = {"minHostVersion": rng.choice([text, ">=" + rng.choice(VERSIONS)])}


def change_files(rng: random.Random, files: Files) -> None:
    if files and rng.random() < 0.5:
        del files[rng.choice(sorted(files))]
    else:
        files[rng.choice(SCRIPTS)] = CODE


def change_format(rng: random.Random, files: Files) -> None:
    metadata(files).pop("extensions", None)
    for path in [MANIFEST, "index.js", "package.json"]:
        if rng.random() < 0.4:
            files.pop(path, None)
    for path in rng.sample(sorted(BUNDLE_FILES), rng.choice([0, 1, 1, 2])):
        files[path] = copy.deepcopy(BUNDLE_FILES[path])


def change_text(rng: random.Random, files: Files) -> None:
    paths = sorted(path for path, value in files.items() if isinstance(value, dict))
    if paths:
        path = rng.choice(paths)
        text = json.dumps(files[path])
        forms = ["\ufeff" + text, "// note\n" + text, text[:-1] + ",}", text[:-1], text.replace('"', "'")]
        repeated = text[:-1] + ', "id": null, "openclaw": null}'
        files[path] = rng.choice([*forms, repeated, text + " " * 262_144, text + text, "", "null", "[]"])


def change_to_link(rng: random.Random, files: Files) -> None:
    paths = sorted(path for path, value in files.items() if not isinstance(value, Path))
    if paths:
        path = rng.choice(paths)
        target = rng.choice(["kept/real.js", "../outside", "gone.js", "../gone.js"])
        files.setdefault("kept/real.js", files[path])
        files[path] = Path("../" * path.count("/") + target)


MUTATIONS: list[Callable[[random.Random, Files], None]] = [
    *[change_value] * 6,
    *[change_entries, change_gate] * 3,
    *[change_files, change_format] * 2,
    change_id,
    change_text,
    change_to_link,
]


def stored(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def write(folder: Path, files: Files) -> None:
    folder.mkdir()
    for path, value in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(value, Path):
            (folder / path).symlink_to(value)
        else:
            (folder / path).write_text(stored(value), encoding="utf-8")


def json_lines(command: list[str], stdin: str = "") -> dict[str, dict[str, Any]]:
    output = subprocess.run(command, input=stdin, stdout=subprocess.PIPE, encoding="utf-8", check=False).stdout
    return {line["path"]: line for line in map(json.loads, filter(None, output.split("\n")))}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("oracle", metavar="ORACLE")
    parser.add_argument("--binary", default="target/debug/skill-vet")
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    rng = random.Random(args.seed)
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "outside").write_text("{}")
        plugins = {f"{scratch}/seed{args.seed}-{number}": valid_plugin(rng) for number in range(args.count)}
        for folder, files in plugins.items():
            for mutate in rng.choices(MUTATIONS, k=rng.choice([1, 1, 2, 3])):
                mutate(rng, files)
            write(Path(folder), files)
        host = json_lines(shlex.split(args.oracle), "\n".join(plugins))
        ours = json_lines([args.binary, "check", "--kind", "plugin", "--format", "jsonl", *plugins])

    judged = [folder for folder in plugins if "accepted" in host[folder]]
    verdicts = {folder: (host[folder]["accepted"], host[folder]["installable"]) for folder in judged}
    wrong = [folder for folder in judged if verdicts[folder] != (ours[folder]["loads"], ours[folder]["installs"])]
    for folder in wrong:
        texts = {path: {"link": str(value)} if isinstance(value, Path) else stored(value) for path, value in plugins[folder].items()}
        accepted, installable = verdicts[folder]
        print(json.dumps({"id": Path(folder).name, "files": texts, "accepted": accepted, "installable": installable}))
    loading, installing = (sum(verdict[stage] for verdict in verdicts.values()) for stage in (0, 1))
    print(
        f"{len(judged) - len(wrong)} of {len(judged)} agree ({loading} load, {installing} install); "
        f"the host gave no verdict on {len(plugins) - len(judged)}",
        file=sys.stderr,
    )
    return 1 if wrong or not judged else 0


if __name__ == "__main__":
    sys.exit(main())
