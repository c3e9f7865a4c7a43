"""Counts the test cases of ./dev's stages. Usage: tally.py LOGS STAGE...

A stage that ran Meson tests counts their cases. Any other stage is one check.
"""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcomes(logs: Path, stage: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    results = logs / f"{stage}.xml"
    if results.exists():
        for case in ElementTree.parse(results).iter("testcase"):
            name = f"{stage}: {case.get('classname')} {case.get('name')}"
            tags = {child.tag for child in case}
            outcome = "passed"
            if tags & {"failure", "error"}:
                outcome = "failed"
            elif "skipped" in tags:
                outcome = "skipped"
            counts[outcome] += 1
            if outcome != "passed":
                print(f"{outcome}  {name}")
    verdict = logs / f"{stage}.verdict"
    word = verdict.read_text().strip() if verdict.exists() else "FAILED"
    outcome = {"ok": "passed", "skipped": "skipped"}.get(word, "failed")
    if not counts[outcome]:  # A crash or a broken build fails a stage without failing a case.
        counts[outcome] = 1
        if outcome != "passed":
            print(f"{outcome}  {stage}")
    return counts


def main(logs: str, *stages: str) -> int:
    total = sum((outcomes(Path(logs), stage) for stage in stages), Counter[str]())
    print(f"{total['skipped']} skipped")
    print(f"{total['passed']} passed, {total['failed']} failed")
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
