# SPDX-License-Identifier: GPL-2.0
"""Runs a script's unittest cases, or just $N_RING_CASE, and reports in TAP."""

import os
import sys
import unittest


def main():
    suites = unittest.defaultTestLoader.loadTestsFromModule(sys.modules["__main__"])
    wanted = os.environ.get("N_RING_CASE", "")
    cases = [case for suite in suites for case in suite if wanted in case.id()]
    failed = False

    print(f"TAP version 13\n1..{len(cases)}", flush=True)
    for number, case in enumerate(cases, 1):
        result = case.run(unittest.TestResult())
        for _, trace in result.errors + result.failures:
            print("".join(f"# {line}\n" for line in trace.splitlines()), end="")
        name = case.id().removeprefix("__main__.").replace(".test_", ".")
        skip = "".join(f" # SKIP {why}" for _, why in result.skipped)
        print(f"{'ok' if result.wasSuccessful() else 'not ok'} {number} {name}{skip}", flush=True)
        failed |= not result.wasSuccessful()
    sys.exit(failed)
