#!/usr/bin/env python3
"""Writes fuzz/corpus/TARGET/ from the fixtures and rule examples, and fuzz/corpus/TARGET.dict from
the string literals of the code under test. Needs PyYAML."""

import gzip
import hashlib
import io
import json
import re
import tarfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT / "fuzz/corpus"
MAX_SEED_BYTES = 4096
MAX_WORD_BYTES = 40
SKILL = "---\nname: notes\ndescription: Summarise notes. Use when asked for minutes.\n---\n\n"
MARKERS = ("skill.md", "plugin.json", "openclaw.json", "plan.json")
EXAMPLE_FIELDS = {"kind", "folder", "severity", "settings", "openclaw-config", "slug", "release-version", "body"}
KINDS = ["skill", "plugin", "plan", "config"]
EXTENSIONS = "js ts tsx py sh ps1 bat rb pl php go html svg yaml toml ipynb txt md".split()
SYNTAX = [
    *"\n\r\t\0\"'`\\()[]{}<>|&;:,.#$*!?=@%/", "\r\n", "\n  ", "\n- ", ": ", " #", "---\n", "```", "'''", '"""', "${",
    "$(", "<<", "<!--", "-->", "/*", "*/", "**", "=>", "...", "&a ", "*a", "!!str ", "|-\n", ">+2\n", "\\u", "\\x",
    "\\\n", "1e999", "18446744073709551615", "-1", "é", "İ", "ß", "K", "…", "你", "😀", "\x85", "\xa0", "\u0301",
    "\u200b", "\u2028", "\u202e", "\u3000", "\ufeff", "\U000e0041",
]  # fmt: skip
CODE = {
    "scan": ["facts", "host", "package", "parse", "rules"],
    "frontmatter": ["parse/frontmatter", "host/skill"],
    "plan_path": ["host/secrets/path.rs"],
    "ignore_file": ["package/ignore.rs", "rules/publish/plugin_files.rs"],
    "trigger_file": ["trigger/suite"],
}
RUST_STRING = re.compile(r"""r(#*)"(.*?)"\1|"((?:[^"\\]|\\.)*)"|'(?:[^'\\]|\\.)'|//[^\n]*""", re.DOTALL)

Files = dict[str, Any]


def literals(*places: str) -> Iterator[str]:
    """The strings in the Rust files at or below these paths of src/."""
    for place in places:
        path = ROOT / "src" / place
        for file in sorted(path.rglob("*.rs")) if path.is_dir() else [path]:
            for _, raw, escaped in RUST_STRING.findall(file.read_text()):
                text = raw or re.sub(r"\\(.)", lambda m: {"n": "\n", "t": "\t"}.get(m[1], m[1]), escaped)
                if text:
                    yield text


def packages() -> Iterator[tuple[str | None, Files]]:
    """Each fixture and rule example, with the kind that it must be taken as."""
    for path in sorted(ROOT.glob("fixtures/*/*.jsonl")):
        for line in path.read_bytes().splitlines():
            yield None, json.loads(line)["files"]
    for line in (ROOT / "fixtures/cases/prose.txt").read_text().splitlines()[::5]:
        yield None, {"SKILL.md": SKILL + line.replace("¶", "\n")}
    for path in sorted(ROOT.glob("rules/*/*.yaml")):
        rule = yaml.safe_load(path.read_text())
        for example in rule.get("flagged", []) + rule.get("clean", []):
            files = {name: content for name, content in example.items() if name not in EXAMPLE_FIELDS}
            if "body" in example or not any(name.lower().endswith(MARKERS) for name in files):
                files = {"SKILL.md": SKILL + example.get("body", ""), **files}
            yield example.get("kind"), files


def section(name: str, content: Any) -> bytes:
    """A file as the `scan` target reads it."""
    match content:
        case {"link": target}:
            return f"\n==> {name} -> {target}\n".encode()
        case {"archive": entries}:
            return b"".join(section(f"!{member}", item) for entry in entries for member, item in entry.items())
        case {"hex": digits}:
            content = bytes.fromhex(digits)
        case dict():
            content = content.get("text", "") + content.get("repeat", "")
    return f"\n==> {name}\n".encode() + encoded(content)


def encoded(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else content.encode(errors="replace")


def archives(texts: dict[str, str]) -> Files:
    zipped, tarred = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as zip_file, tarfile.open(fileobj=tarred, mode="w") as tar_file:
        for index, (name, text) in enumerate(texts.items()):
            method = zipfile.ZIP_DEFLATED if index % 2 else zipfile.ZIP_STORED
            zip_file.writestr(zipfile.ZipInfo(name), encoded(text), method)
            member = tarfile.TarInfo(name)
            member.size = len(encoded(text))
            tar_file.addfile(member, io.BytesIO(encoded(text)))
    return {"a.zip": zipped.getvalue(), "a.tgz": gzip.compress(tarred.getvalue(), mtime=0)}


def scan_seed(index: int, kind: str | None, files: Files) -> bytes:
    options = bytes([index % 2, KINDS.index(kind) if kind in KINDS else 7, index % 7])
    return options + b"".join(section(name, content) for name, content in files.items())


def seeds() -> Iterator[tuple[str, str | bytes]]:
    for index, (kind, files) in enumerate(packages()):
        yield "scan", scan_seed(index, kind, files)
        texts = {name: text for name, text in files.items() if isinstance(text, str)}
        if index % 40 == 0:
            for name, packed in archives(texts).items():
                yield "scan", scan_seed(index, None, {"SKILL.md": SKILL, name: packed})
        for name, text in texts.items():
            if name.endswith((".js", ".py", ".sh")) and index % 2:
                renamed = f"run.{EXTENSIONS[index // 2 % len(EXTENSIONS)]}"
                yield "scan", scan_seed(index // 2, None, {"SKILL.md": SKILL, renamed: text})
            if block := re.match(r"---\n(.*?)\n---", text, re.DOTALL):
                yield "frontmatter", block[1]
            if name.endswith("ignore"):
                yield from (("ignore_file", bytes([choice]) + encoded(text)) for choice in range(8))
            if "trigger" in name or "eval" in name:
                yield "trigger_file", text
            yield from (("plan_path", path) for path in re.findall(r'"path": *"([^"]*)"', text))
    yield from (("plan_path", text) for text in literals("host/secrets/path.rs"))
    yield from (("frontmatter", text) for text in literals("../tests/skills") if ": " in text)
    yield from (("trigger_file", text) for text in literals("trigger/suite/tests.rs"))
    for index, text in enumerate(text for text in literals("parse") if len(text) > MAX_WORD_BYTES):
        yield "scan", scan_seed(index, None, {"SKILL.md": SKILL, "a.ts": text, "a.py": text})


def dictionary(words: Iterable[str]) -> str:
    short = sorted({data for word in words if len(data := word.encode()) <= MAX_WORD_BYTES})
    # libFuzzer draws evenly, so the syntax is repeated until it is as likely as a word.
    syntax = [token.encode() for token in SYNTAX] * (len(short) // len(SYNTAX) + 1)
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in entry) + '"\n' for entry in short + syntax)


def main() -> None:
    for target, places in CODE.items():
        (CORPUS / target).mkdir(parents=True, exist_ok=True)
        names = [f"\n==> a.{extension}\n" for extension in EXTENSIONS] if target == "scan" else []
        (CORPUS / f"{target}.dict").write_text(dictionary([*literals(*places), *names]))
    for target, seed in seeds():
        data = encoded(seed)[:MAX_SEED_BYTES]
        (CORPUS / target / hashlib.sha1(data).hexdigest()).write_bytes(data)


if __name__ == "__main__":
    main()
