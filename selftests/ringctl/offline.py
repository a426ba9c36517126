#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What needs no port: usage errors, completion, the man pages and installing."""

import os
import re
import subprocess
import tempfile
from unittest import mock

from support import RINGCTL, Test, read_file, ringctl
from tap import main

COMMANDS = ["enable", "disable", "reload", "list", "show", "set", "watch", "frames",
            "attach", "detach", "run"]


def complete(line):
    script = """
        . /usr/share/bash-completion/bash_completion
        . tools/completion.bash
        COMP_LINE=$1 COMP_POINT=${#1}
        read -ra COMP_WORDS <<<"${1//=/ = }"
        [[ $1 != *' ' ]] || COMP_WORDS+=('')
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _ringctl 2>/dev/null
        echo "${COMPREPLY[@]}"
    """
    return subprocess.check_output(["bash", "-c", script, "-", line], text=True).split()


def options_in_help():
    return set(re.findall(r"--[a-z][a-z-]+", ringctl("--help").stdout))


class Usage(Test):
    def test_help_and_version(self):
        for words in "--help", "-h", "help":
            usage = self.works(*words.split()).stdout
            for command in COMMANDS:
                self.assertIn(f"ringctl {command} ", usage)
        for words in "attach --help", "help attach", "attach x -h":
            usage = self.works(*words.split()).stdout
            self.assertEqual(re.findall(r"ringctl (\w+) ", usage), ["attach"])
        for words in "--version", "-V", "version", "show --version":
            self.assertEqual(self.works(*words.split()).stdout,
                             f"ringctl {read_file('VERSION')}\n")

    def test_a_command_has_help_for_the_options_that_it_takes(self):
        for command in COMMANDS:
            usage = self.works(command, "--help").stdout
            self.assertEqual(set(re.findall(r"--[a-z][a-z-]+", usage)) - {"--version"},
                             set(complete(f"ringctl {command} --")), command)

    def test_other_names_for_a_speed_lead_to_ours(self):
        for words in "--baud 9600", "--baudrate=9600", "-b 9600", "-b9600", "9600":
            self.fails(2, "--speed 9600$", "enable", "ttyS1", *words.split())
            self.fails(2, "--speed 9600.*ringctl enable.*stty", "attach", "ttyS1", *words.split())
        self.fails(2, "--format 8E1$", "enable", "ttyS1", "--parity", "even")

    def test_a_class_is_no_device(self):
        for command in "show", "detach", "attach":
            for name in "pty", "serial", "all":
                self.fails(4, f"'{name}' is a class.*ringctl list", command, name)

    def test_no_arguments(self):
        result = ringctl()
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertIn("Usage:", result.stderr)

    def test_output_that_cannot_be_written(self):
        with open("/dev/full", "w") as full:
            self.fails(1, "cannot write.*No space", "--help", stdout=full)

    def test_mistakes(self):
        for words, pattern in {
            "atach x": "'atach' is not a command.*enable.*attach",
            "--json show x": "begin with",
            "show": "show needs a device",
            "show x y": "one device, but 'y' follows",
            "set x --ring-size 64 k": "out of range",
            "set x": "set needs a setting",
            "set x --ring-size": "--ring-size needs a value",
            "set x --size 4k": "unknown option '--size'",
            "set x --r 4k": "unknown option '--r'",
            "show x -z": "unknown option '-z'",
            "show x --json -zj": "unknown option '-zj'",
            "list x": "list takes only options",
            "watch x --text --json": "exclude each other",
            "watch": "watch needs a device",
            "set x --speed 9600": "set does not take --speed",
            "set x --frame 2": "--frame-gap: '2' is not",
            "frames x --co 0": "--count: '0' is not",
            "set x --o maybe": "--own-echo: 'maybe' is neither",
            "set x --d maybe": "--datagram: 'maybe' is neither",
            "set x --own maybe": "--own-echo: 'maybe' is neither",
            "show x --json=yes": "--json takes no value",
            "show x --retype on": "show does not take --retype",
            "detach x --json": "detach does not take --json",
            "frames x --count 0": "not a number from 1",
            "frames x --count -1": "not a number from 1",
            "frames x -n 3x": "not a number from 1",
        }.items():
            self.fails(2, pattern, *words.split())
        self.fails(2, "needs a device", "show", "")

    def test_run_keeps_low_statuses_for_its_command(self):
        self.fails(125, "needs a command", "run", "--")
        self.fails(125, "out of range", "run", "--ring-size", "1", "true")

    def test_bad_values(self):
        for option, pattern, values in [
            ("--ring-size", "is not a size", ["", "k", "-4k", "64q", "4k4", "1e6", "4.0001k"]),
            ("--ring-size", "use 4KiB to 16MiB",
             ["0", "64", "2k", "32M", "1G", "4294971392", "18446744073709555712"]),
            ("--ring-size", "use 64KiB or 128KiB", ["100k", "65537"]),
            ("--vtime-unit", "is not a time", ["1", "ms", "off", "1m", "-1ms", "10.5us"]),
            ("--vtime-unit", "use 10us to 100ms", ["0ms", "9us", "100001us", "1s"]),
            ("--frame-gap", "is not a time.*modbus", ["2", "on", "1,75ms", "1.2.3ms", "."]),
            ("--frame-gap", "use 10us to 10s", ["9us", "10.000001s", "4294969296us"]),
            ("--turnaround", "is not a time.*modbus", ["2", "on"]),
            ("--output-delay", "is not a time", ["1", "modbus"]),
            ("--output-line-delay", "use 1us to 10s", ["11s"]),
            ("--rx-batch", "bytes from 1 to 65536, or auto", ["65537", "-1", "1ms", "off"]),
            ("--rx-latency", "use 1us to 1s", ["2s"]),
            ("--discard", "neither on nor off", ["drop"]),
            ("--retype", "neither on nor off", ["", "2", "maybe"]),
            ("--frame-break", "neither on nor off", ["drop"]),
            ("--datagram", "neither on nor off", ["keep"]),
            ("--own-echo", "neither drop nor keep", ["on", "yes", ""]),
        ]:
            for value in values:
                self.fails(2, f"{option}: .*{pattern}", "set", "x", option, value)


class Completion(Test):
    def test_commands_and_options(self):
        self.assertEqual(complete("ringctl s"), ["show", "set"])
        self.assertEqual(complete("ringctl show x --"), ["--json", "--help"])
        offered = set(complete("ringctl "))
        for command in COMMANDS:
            offered.update(complete(f"ringctl {command} --"))
        self.assertEqual(offered, options_in_help() | set(COMMANDS))

    def test_values(self):
        self.assertEqual(complete("ringctl set x --frame-gap m"), ["modbus"])
        self.assertEqual(complete("ringctl run --retype=of"), ["off"])
        self.assertEqual(complete("ringctl run --retype "), ["on", "off"])

    def test_devices(self):
        path = self.pty().path
        self.assertIn(path, complete("ringctl show /dev/"))
        self.assertIn(path.removeprefix("/dev/"), complete("ringctl attach pt"))

    def test_targets(self):
        self.assertEqual(complete("ringctl enable co"), ["console"])
        self.assertEqual(complete("ringctl enable pt"), ["pty"])
        self.assertEqual(complete("ringctl enable pty --own-echo "), ["drop", "keep"])
        with tempfile.NamedTemporaryFile("w") as rules:
            print("ttyUSB7 --raw\npty", file=rules, flush=True)
            with mock.patch.dict(os.environ, RINGCTL_RULES_FILE=rules.name):
                self.assertIn("ttyUSB7", complete(f"{RINGCTL} disable "))

    def test_command_to_run(self):
        for before in "", "--", "--retype on", "--own-echo drop", "--retype=on --":
            self.assertIn("sha256sum", complete(f"ringctl run {before} sha256s"))


class Manual(Test):
    def page(self, name):
        path = f"docs/man/{name}"
        check = subprocess.run(["groff", "-t", "-man", "-ww", "-z", path],
                               capture_output=True, text=True, check=True)
        self.assertEqual(check.stderr, "")
        return read_file(path).replace("\\-", "-")

    def test_ringctl_page_has_every_option(self):
        page = self.page("ringctl.8")
        self.assertEqual([word for word in options_in_help() if word not in page], [])

    def test_n_ring_page_has_every_name_in_the_header(self):
        page = self.page("n_ring.7")
        header = read_file("include/uapi/linux/n_ring.h")
        names = re.findall(r"(?:#define (?=N_RING)|@)(\w+)", header)
        self.assertGreater(len(names), 30)
        self.assertEqual([name for name in names if name not in page], [])


class Install(Test):
    def test_install_and_uninstall(self):
        def make(target):
            subprocess.run(["make", "-s", "-C", "tools", target, f"DESTDIR={root}",
                            "PREFIX=/opt/x"], env=os.environ | {"MAKEFLAGS": ""}, check=True)
            return sorted(os.path.relpath(f"{directory}/{name}", f"{root}/opt/x")
                          for directory, _, names in os.walk(root) for name in names)

        with tempfile.TemporaryDirectory(suffix=" with a space") as root:
            self.assertEqual(make("install"), [
                "bin/ringctl", "include/linux/n_ring.h", "include/linux/n_ring_control.h",
                "share/bash-completion/completions/ringctl",
                "share/man/man7/n_ring.7", "share/man/man8/ringctl.8"])
            self.assertEqual(make("uninstall"), [])


main()
