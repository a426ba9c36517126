#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Judges the KCSAN reports in the guest's log, and keeps the log as races.log.

The tty core reads much of its own state without locks. A report is ours if
either of its accesses is made by n_ring, itself or through a library helper.
The rest are ignored, and listed.
"""

import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

REPORT = re.compile(r"^BUG: KCSAN: (.*?)$.*?^Reported by Kernel Concurrency", re.M | re.S)
STACK = re.compile(r" bytes by .*:\n((?: .*\n)+)")
HELPER = re.compile(r" _*(mem|str|bitmap_|find_\w*bit|tsan_|kcsan_|(raw_)?copy_)")
OTHER_WARNING = re.compile(
    r"^.*(?:WARNING:|BUG[: ](?! KCSAN)|INFO: task|detected stall).*", re.M)


def is_ours(report):
    for stack in STACK.findall(report):
        callers = [frame for frame in stack.splitlines() if not HELPER.match(frame)]
        if callers and "[n_ring]" in callers[0]:
            return True
    return False


def comment(text):
    for line in text.splitlines():
        print("#", line)


def main():
    log = subprocess.check_output(["dmesg", "--notime"], text=True, errors="replace")
    Path(os.environ["N_RING_RESULTS"], "races.log").write_text(log)
    ours, ignored = {}, Counter()
    for report in REPORT.finditer(log):
        if is_ours(report[0]):
            ours[report[1]] = report[0]
        else:
            ignored[report[1]] += 1

    print("TAP version 13\n1..4")
    for title, count in ignored.most_common():
        comment(f"ignored, {count} times: {title}")
    status = Path("/sys/kernel/debug/kcsan").read_text()
    module = Path(os.environ["N_RING_KO"]).read_bytes()
    watching = "enabled: 1" in status and b"__tsan_read" in module
    problems = {
        "KCSAN watched the module": [] if watching else [status],
        "the log is whole": [] if log.startswith("Linux version") else ["it has wrapped"],
        "no other warning": OTHER_WARNING.findall(log),
        "no data race in n_ring": list(ours.values())}
    for number, (name, found) in enumerate(problems.items(), 1):
        comment("\n".join(found))
        print("not ok" if found else "ok", number, name)
    return any(problems.values())


if __name__ == "__main__":
    sys.exit(main())
