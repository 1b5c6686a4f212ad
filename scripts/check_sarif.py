#!/usr/bin/env python3
"""Checks SARIF logs against the OASIS schema and against what GitHub code scanning requires.

Needs `pip install jsonschema rfc3987`. The schema is `sarif-2.1/schema/sarif-schema-2.1.0.json`
in the repository oasis-tcs/sarif-spec.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jsonschema import FormatChecker, validators

Json = dict[str, Any]

MAX_DESCRIPTION = 1024
REGION = ("startLine", "startColumn", "endLine", "endColumn")


def code_scanning_faults(run: Json) -> Iterator[str]:
    rules = run["tool"]["driver"]["rules"]
    for rule in rules:
        for key in ("shortDescription", "fullDescription"):
            if not 0 < len(rule[key]["text"]) <= MAX_DESCRIPTION:
                yield f"{rule['id']}: {key} is empty or too long"
    fingerprints = set()
    for number, result in enumerate(run["results"]):
        region = result["locations"][0]["physicalLocation"]["region"]
        fingerprint = json.dumps(result["partialFingerprints"])
        if rules[result["ruleIndex"]]["id"] != result["ruleId"]:
            yield f"result {number}: ruleIndex is another rule's"
        if not all(key in region for key in REGION):
            yield f"result {number}: the region is not whole"
        elif (region["endLine"], region["endColumn"]) < (region["startLine"], region["startColumn"]):
            yield f"result {number}: the region ends before it starts"
        if fingerprint in fingerprints:
            yield f"result {number}: the fingerprint is an earlier result's"
        fingerprints.add(fingerprint)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schema", type=Path)
    parser.add_argument("logs", type=Path, nargs="+")
    options = parser.parse_args()
    schema = json.loads(options.schema.read_bytes())
    formats = FormatChecker(["uri", "uri-reference"])
    validator = validators.validator_for(schema)(schema, format_checker=formats)
    failed = False
    for path in options.logs:
        log = json.loads(path.read_bytes())
        faults = [f"{error.json_path}: {error.message}" for error in validator.iter_errors(log)]
        faults = faults or list(code_scanning_faults(log["runs"][0]))
        for fault in faults:
            print(f"{path}: {fault}")
        print(f"{path}: {len(log['runs'][0]['results'])} results, {len(faults)} faults")
        failed |= bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
