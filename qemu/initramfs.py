# SPDX-License-Identifier: GPL-2.0
"""A guest's initramfs: the files that it is given, and the drivers it needs."""

import lzma
import shutil
import subprocess
from pathlib import Path


def load_order(kernel: Path, drivers: list[str]) -> list[Path]:
    """Those of the drivers that are modules, each after what it depends on."""
    available = {path.name.split(".")[0].replace("-", "_"): path
                 for path in kernel.glob("root/lib/modules/*/kernel/**/*.ko*")}
    order: list[Path] = []

    def add(name: str) -> None:
        path = available.get(name.replace("-", "_"))
        if path is None or path in order:
            return
        depends = subprocess.check_output(
            ["/sbin/modinfo", "-F", "depends", path], text=True)
        for dependency in depends.strip().split(","):
            add(dependency)
        order.append(path)

    for driver in drivers:
        add(driver)
    return order


def build(kernel: Path, archive: Path, drivers: list[str], files: dict[Path, Path]) -> None:
    """`files` has, for each place in the guest, the host's file that goes there."""
    tree = archive.with_suffix(".tree")
    shutil.rmtree(tree, ignore_errors=True)
    for name in "bin", "dev", "modules", "proc", "root", "sys":
        (tree / name).mkdir(parents=True)
    for place, file in files.items():
        copy = tree / place.relative_to("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy)
    for index, module in enumerate(load_order(kernel, drivers)):
        code = module.read_bytes()
        if module.suffix == ".xz":
            code = lzma.decompress(code)
        (tree / "modules" / f"{index:02}.ko").write_bytes(code)

    partial = archive.with_suffix(".partial")
    names = "".join(f"{path.relative_to(tree)}\n" for path in tree.rglob("*"))
    with partial.open("wb") as output:
        subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0"],
                       input=names.encode(), stdout=output, cwd=tree,
                       check=True)
    partial.rename(archive)
    shutil.rmtree(tree)
