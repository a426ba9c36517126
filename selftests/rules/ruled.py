# SPDX-License-Identifier: GPL-2.0
"""A test that has a rules file of its own, and leaves no rule behind."""

import json
import os
import shutil
import tempfile
import tty

from support import OPEN_FLAGS, Port, Test, ringctl


def contents(path):
    with open(path, "rb") as file:
        return file.read()


class FileTest(Test):
    def setUp(self):
        self.directory = tempfile.mkdtemp()
        self.addCleanup(shutil.rmtree, self.directory)
        os.chmod(self.directory, 0o755)
        self.file = os.environ["RINGCTL_RULES_FILE"] = f"{self.directory}/ports"

    def save(self, data):
        with open(self.file, "wb") as file:
            file.write(data)

    def listing(self, **options):
        return json.loads(self.works("list", "--json", **options).stdout)


class RulesTest(FileTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(self.works, "reload", "/dev/null")

    def do(self, line, **options):
        return self.works(*line.split(), **options).stdout

    def refuses(self, status, pattern, line, **options):
        self.fails(status, pattern, *line.split(), **options)

    def in_force(self):
        """The kernel's rules, whatever state the file is in."""
        rules = json.loads(ringctl("list", "--json").stdout)["rules"]
        return [rule["target"] for rule in rules if rule["in_force"]]

    def show(self, path):
        return json.loads(self.do(f"show {path} --json"))

    def open(self, path):
        """Opens a terminal as a program would that knows nothing of n_ring."""
        port = Port(path, os.open(path, OPEN_FLAGS), None)
        self.addCleanup(self.close, port)
        return port

    def close(self, port):
        if port.fd is not None:
            port.close()
        port.fd = None

    def far_end(self):
        far = self.open("/dev/ttyS2")
        tty.setraw(far.fd)
        return far.fd

    def new_pty(self):
        far, fd = os.openpty()
        port = Port(os.ttyname(fd), fd, far)
        self.addCleanup(self.close, port)
        return port

    def link(self, path, target):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        if os.path.islink(path):
            os.unlink(path)
        else:
            self.addCleanup(lambda: os.path.islink(path) and os.unlink(path))
        os.symlink(target, path)
