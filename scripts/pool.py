# SPDX-License-Identifier: GPL-2.0
"""Runs commands side by side, each once those that it needs have succeeded."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

LOWEST_PRIORITY = 19


@dataclass(eq=False)
class Task:
    """With no `cpus`, it starts at once and gets the time that others leave."""

    name: str
    command: list[str]
    log: Path
    cpus: int = 1
    needs: list["Task"] = field(default_factory=list)
    status: int | None = None
    seconds: float = 0
    cpu_seconds: float = 0
    # The failed task for want of which this one never ran.
    obstacle: "Task | None" = None


def give_way() -> None:
    os.nice(LOWEST_PRIORITY)
    # Where the scheduler groups by session, only the group's priority counts.
    with contextlib.suppress(OSError):
        Path("/proc/self/autogroup").write_text(str(LOWEST_PRIORITY))


def cpu_seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def end_group(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


class Pool:
    """Keeps as many tasks going as there are CPUs for, the first in the list first."""

    def __init__(self, cpus: int, tasks: list[Task]) -> None:
        self.cpus = cpus
        self.waiting = list(tasks)
        self.running: dict[Task, tuple[subprocess.Popen[bytes], float]] = {}

    def start(self, task: Task) -> None:
        self.waiting.remove(task)
        with task.log.open("w") as log:
            process = subprocess.Popen(task.command, stdin=subprocess.DEVNULL, stdout=log,
                                       stderr=log, start_new_session=True,
                                       preexec_fn=None if task.cpus else give_way)
        self.running[task] = process, time.monotonic()

    def start_what_fits(self) -> None:
        ready = [task for task in self.waiting if all(need.status == 0 for need in task.needs)]
        for task in sorted(ready, key=lambda task: task.cpus > 0):
            used = sum(other.cpus for other in self.running)
            if task.cpus and used and used + task.cpus > self.cpus:
                break
            self.start(task)

    def reap(self) -> Iterator[Task]:
        for task, (process, started) in list(self.running.items()):
            task.seconds = time.monotonic() - started
            before = cpu_seconds_of_children()
            task.status = process.poll()
            if task.status is not None:
                task.cpu_seconds = cpu_seconds_of_children() - before
                del self.running[task]
                end_group(process)
                yield task
        for task in list(self.waiting):
            if failed := next((need for need in task.needs if need.status), None):
                self.waiting.remove(task)
                task.status, task.obstacle = failed.status, failed.obstacle or failed
                yield task

    def turns(self) -> Iterator[list[Task]]:
        """Yields, many times a second, the tasks that have just ended."""
        while self.waiting or self.running:
            self.start_what_fits()
            time.sleep(0.05)
            yield list(self.reap())

    def close(self) -> None:
        for process, _ in self.running.values():
            end_group(process)
