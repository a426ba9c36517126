# SPDX-License-Identifier: GPL-2.0
"""Asks qemu/kernel and qemu/module for the directories that they fill."""

import subprocess
from pathlib import Path


def directory_from(script: str, *arguments: str) -> Path:
    command = [str(Path(__file__).resolve().with_name(script)), *arguments]
    return Path(subprocess.check_output(command, text=True).strip()).resolve()


def cached(name: str) -> Path:
    return directory_from("kernel", name)


def built_module(kernel: str, variables: list[str]) -> Path:
    return directory_from("module", kernel, *variables)
