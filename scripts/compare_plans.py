#!/usr/bin/env python3
"""Mutates valid secrets plans and compares skill-vet's `loads` with a real host's verdict.

    scripts/compare_plans.py --oracle 'COMMAND' [--count 3000] [--seed 1]

COMMAND reads plan paths on stdin, one a line, and prints `{"path": …, "accepted": …}` for each.
Each disagreement is printed as a line for fixtures/conformance/plans-extra.jsonl.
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

ROOT = Path(__file__).resolve().parent.parent
TARGETS: list[dict[str, Any]] = json.loads((ROOT / "data/secret-targets.json").read_text())["targets"]
NAMES = ["openai", "work", "a-b", "0", "X-Key", "openai:default", "é", "*", "a b"]
REFS = [
    {"source": "env", "provider": "default", "id": "API_KEY"},
    {"source": "store", "provider": "default", "id": "A"},
    {"source": "file", "provider": "vault", "id": "/a~1b/c"},
    {"source": "file", "provider": "vault", "id": "value"},
    {"source": "exec", "provider": "tool_2", "id": "team/key#1"},
]
PROVIDERS: list[dict[str, Any]] = [
    {"source": "env", "allowlist": ["API_KEY"]},
    {"source": "store"},
    {"source": "file", "path": "~/s.json", "mode": "json", "timeoutMs": 5, "maxBytes": 9},
    {"source": "exec", "pluginIntegration": {"pluginId": "vault", "integrationId": "kv"}},
    {"source": "exec", "command": "/opt/read", "args": ["a"], "env": {"A": "b"}, "passEnv": ["HOME"]},
    {"source": "exec", "command": "C:\\read.exe", "trustedDirs": ["/opt"], "jsonOnly": True},
    {"source": "exec", "command": "\\\\host\\share", "noOutputTimeoutMs": 1, "maxOutputBytes": 1},
]
VALUES: list[Any] = [
    None, True, False, 0, -0.0, 1, 1.0, 1.5, -1, 120000, 120001, 20971520, 20971521, "", " ", "\ufeff", "\x85", "1",
    "env", "exec", "value", "singleValue", "openai", "/", "//", "\\\\a\\", "c:/", "A" * 128, "A" * 129, "a" * 64,
    "a" * 65, "a" * 256, "a" * 257, "😀" * 128, "😀" * 1024, "a" * 1025, "__proto__", "constructor", "${API_KEY}",
    [], [""], [None], ["A"] * 128, ["A"] * 129, ["A"] * 257, ["/"] * 65, [["openai"]], {}, {"a": "b"}, {"a": 1},
]  # fmt: skip
KEYS = [
    "providerId", "accountId", "agentId", "authProfileProvider", "pathSegments", "providerUpserts", "providerDeletes",
    "options", "note", "__proto__", "constructor", "command", "path", "allowlist", "pluginIntegration", "timeoutMs",
]  # fmt: skip
CHARACTERS = [*".[]\"'\\ \t\n/~#$*-_:aA0\x00\xa0\u2028\ufeff", "..", "~0", "\\.", "[0]", "/../"]
SPELLINGS = [
    '["%s"]', "['%s']", "[%s]", "[ %s ]", ". %s ", '[" %s"]', "['\\x61%s']", '["%s\\\n"]', '["%s\t"]', '["%s" ]',
    '["%s"x]', '["%s.x"]', ".%s\\.x", ".%s.x", '.["%s"]', ".\\%s", '["%s]"]', "['\\1%s']", '["\\ud800%s"]',
]  # fmt: skip


def valid_target(rng: random.Random) -> dict[str, Any]:
    entry = rng.choice([target for target in TARGETS if target["stock"]] if rng.random() < 0.95 else TARGETS)
    segments = [rng.choice(NAMES) if part == "*" else part for part in entry["pathPattern"].split(".")]
    target = {"type": rng.choice([entry["type"], *entry["aliases"]]), "path": ".".join(segments)}
    target["ref"] = dict(rng.choice(REFS))
    if rng.random() < 0.4:
        target["pathSegments"] = segments
    if entry["providerIdSegment"] is not None and rng.random() < 0.5:
        target["providerId"] = segments[entry["providerIdSegment"]]
    if entry["refPathPattern"]:
        target |= {"agentId": "main", "authProfileProvider": "openai"}
    return target


def valid_plan(rng: random.Random) -> dict[str, Any]:
    plan: dict[str, Any] = {"version": 1, "protocolVersion": 1, "targets": [valid_target(rng)]}
    if rng.random() < 0.6:
        plan["providerUpserts"] = {"vault": copy.deepcopy(rng.choice(PROVIDERS))}
    if rng.random() < 0.2:
        plan["providerDeletes"] = ["old"]
    return plan


def slots(value: Any) -> Iterator[tuple[Any, Any]]:
    """Every (container, key) pair below a value."""
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []
    for key in keys:
        yield value, key
        yield from slots(value[key])


def mistype(rng: random.Random, text: str) -> str:
    at = rng.choice([0, len(text), rng.randint(0, len(text))])
    return text[:at] + rng.choice(CHARACTERS) + text[at + rng.randint(0, 1) :]


def replace_value(rng: random.Random, plan: dict[str, Any]) -> None:
    holder, key = rng.choice(list(slots(plan)))
    holder[key] = copy.deepcopy(rng.choice(VALUES))


def remove_value(rng: random.Random, plan: dict[str, Any]) -> None:
    holder, key = rng.choice(list(slots(plan)))
    del holder[key]


def add_key(rng: random.Random, plan: dict[str, Any]) -> None:
    holder = rng.choice([holder for holder, _ in slots(plan) if isinstance(holder, dict)])
    holder[rng.choice(KEYS)] = copy.deepcopy(rng.choice(VALUES + PROVIDERS))


def edit_string(rng: random.Random, plan: dict[str, Any]) -> None:
    holder, key = rng.choice([(holder, key) for holder, key in slots(plan) if isinstance(holder[key], str)])
    holder[key] = mistype(rng, holder[key])


def respell_path(rng: random.Random, plan: dict[str, Any]) -> None:
    target = plan["targets"][0]
    parts = ["." + part for part in target["path"].split(".")]
    at = rng.randrange(len(parts))
    parts[at] = rng.choice(SPELLINGS) % parts[at][1:]
    target["path"] = "".join(parts).removeprefix(".")
    if rng.random() < 0.3:
        target["pathSegments"] = [part.removeprefix(".") for part in parts]


MUTATIONS: list[Callable[[random.Random, dict[str, Any]], None]] = [
    replace_value, remove_value, add_key, edit_string, respell_path,
]  # fmt: skip


def mutated_plan(rng: random.Random) -> str:
    plan = valid_plan(rng)
    if rng.random() < 0.1:
        return mistype(rng, json.dumps(plan, ensure_ascii=False))
    rng.choice(MUTATIONS)(rng, plan)
    if rng.random() < 0.2:
        add_key(rng, plan)
    return json.dumps(plan, indent=1)


def json_lines(command: list[str], stdin: str = "") -> dict[str, dict[str, Any]]:
    output = subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True, check=False).stdout
    return {line["path"]: line for line in map(json.loads, filter(None, output.split("\n")))}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--oracle", required=True)
    parser.add_argument("--binary", default=str(ROOT / "target/debug/skill-vet"))
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    rng = random.Random(options.seed)
    with tempfile.TemporaryDirectory() as folder:
        plans = {f"{folder}/{index}.json": mutated_plan(rng) for index in range(options.count)}
        for path, text in plans.items():
            Path(path).write_bytes(text.encode())
        host = json_lines(shlex.split(options.oracle), "\n".join(plans))
        ours = json_lines([options.binary, "check", "--kind", "plan", "--format", "jsonl", *plans])

    disagreements = 0
    for path, text in plans.items():
        accepted = host[path]["accepted"]
        findings = ours[path]["findings"]
        is_explained = any(f["severity"] == "error" or f["rule"] == "plan/needs-plugin" for f in findings)
        if ours[path]["loads"] != accepted or not (accepted or is_explained):
            disagreements += 1
            case = {"id": f"seed-{options.seed}-{Path(path).stem}", "files": {"plan.json": text}, "accepted": accepted}
            print(json.dumps(case))
    accepted_count = sum(verdict["accepted"] for verdict in host.values())
    print(f"{len(plans)} plans, {accepted_count} accepted by the host, {disagreements} disagreements", file=sys.stderr)
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
