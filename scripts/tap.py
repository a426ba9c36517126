# SPDX-License-Identifier: GPL-2.0
"""Counts the results in one program's TAP or nested KTAP output."""

import re
from dataclasses import dataclass, field

PLAN = re.compile(r"( *)1\.\.(\d+)\s*(?:#\s*SKIP\b\s*(.*))?$", re.IGNORECASE)
RESULT = re.compile(r"( *)(not )?ok(?: \d+|$)(?: -)?(.*)")
SKIP = re.compile(r"(.*?)\s*#\s*SKIP\b\s*(.*)", re.IGNORECASE)


@dataclass
class Tally:
    passed: int = 0
    failures: list[str] = field(default_factory=list)
    skips: list[str] = field(default_factory=list)

    def add(self, other: "Tally", prefix: str = "") -> None:
        self.passed += other.passed
        self.failures += [prefix + text for text in other.failures]
        self.skips += [prefix + text for text in other.skips]

    def is_empty(self) -> bool:
        return not (self.passed or self.failures or self.skips)

    def __str__(self) -> str:
        skipped = f", {len(self.skips)} skipped" if self.skips else ""
        return f"{self.passed} passed, {len(self.failures)} failed{skipped}"


@dataclass
class Level:
    """The tests at one depth of nesting."""

    planned: int | None = None
    seen: int = 0
    tally: Tally = field(default_factory=Tally)

    def close(self) -> Tally:
        if self.planned not in (None, self.seen):
            self.tally.failures.append(f"planned {self.planned} results, printed {self.seen}")
        return self.tally


def close_deeper(levels: dict[int, Level], indent: int) -> Tally:
    tally = Tally()
    for deeper in [depth for depth in levels if depth > indent]:
        tally.add(levels.pop(deeper).close())
    return tally


def count(lines: list[str]) -> Tally:
    """A test with subtests counts as those. A missing or unmet plan is a failure."""
    levels = {0: Level()}
    diagnostics: list[str] = []

    for line in lines:
        if plan := PLAN.match(line):
            level = levels.setdefault(len(plan[1]), Level())
            level.planned = (level.planned or 0) + int(plan[2])
            if plan[3] is not None:
                level.tally.skips.append(plan[3])
        elif result := RESULT.match(line):
            indent, name = len(result[1]), result[3].strip()
            subtests = close_deeper(levels, indent)
            level = levels.setdefault(indent, Level())
            level.seen += 1
            level.tally.add(subtests, f"{name}: ")
            if result[2] and not subtests.failures:
                level.tally.failures.append("\n    ".join([name, *diagnostics[-30:]]))
            elif subtests.is_empty():
                if skip := SKIP.match(name):
                    level.tally.skips.append(f"{skip[1]}: {skip[2]}")
                else:
                    level.tally.passed += 1
            diagnostics = []
        elif line.startswith("Bail out!"):
            levels[0].tally.failures.append(line)
        else:
            diagnostics.append(line)

    top = levels[0]
    top.tally.add(close_deeper(levels, 0))
    if top.planned is None:
        top.tally.failures.append("\n    ".join(["printed no plan", *diagnostics[-30:]]))
    return top.close()
