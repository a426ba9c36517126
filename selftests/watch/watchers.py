# SPDX-License-Identifier: GPL-2.0
"""Starting ringctl watch, and making sense of what it prints."""

import itertools
import json
import signal

from support import WAIT_MAX, read_until


def digest(events):
    """Runs of data as (direction, bytes), and the names of the other events."""
    summary = []
    for direction, run in itertools.groupby(events, lambda event: event.get("dir")):
        if direction:
            summary.append((direction, bytes.fromhex("".join(event["hex"] for event in run))))
        else:
            summary += [event["event"] for event in run]
    return summary


def data(events):
    return digest(event for event in events if "dir" in event)


def named(events, name):
    return [event for event in events if event.get("event") == name]


class Watching:
    def said(self, watcher, words):
        read_until(watcher.stderr.fileno(), words.encode())

    def watch(self, target, *options, **how):
        watcher = self.start("watch", target, *options, **how)
        self.said(watcher, "watching")
        return watcher

    def output(self, watcher, stop=signal.SIGINT):
        watcher.send_signal(stop)
        watcher.send_signal(signal.SIGCONT)
        output, errors = watcher.communicate(timeout=WAIT_MAX)
        self.assertEqual(watcher.returncode, 0, errors)
        return output

    def events(self, watcher, **how):
        events = [json.loads(line) for line in self.output(watcher, **how).splitlines()]
        for event in events:
            self.assertIsInstance(event["time"], float)
            self.assertEqual(("dir" in event, "hex" in event), ("event" not in event,) * 2)
        return events
