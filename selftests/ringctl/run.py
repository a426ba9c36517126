#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""ringctl run."""

import fcntl
import os
import signal
import termios
import time

from support import (DEFAULTS, N_RING, N_TTY, RINGCTL, Test, eventually,
                     read_until)
from tap import main

SPOIL = "stty raw -echo; echo ready; exec sleep 1000"


def take_terminal():
    os.setsid()
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


class Run(Test):
    def setUp(self):
        self.port = self.pty()
        self.modes = self.port.modes()

    def start_script(self, script, *settings):
        return self.start("run", *settings, "--", "sh", "-c", script, stdin=self.port.fd,
                          stdout=self.port.fd, preexec_fn=take_terminal)

    def start_shell(self, *shell):
        self.shell_pid = self.spawn([*(shell or ["dash"]), "-i"], preexec_fn=take_terminal,
                                    env=os.environ | {"PS1": "prompt>"}, stdin=self.port.fd,
                                    stdout=self.port.fd, stderr=self.port.fd).pid
        self.shows(b"prompt>")

    def shows(self, text):
        return read_until(self.port.far, text)

    def assert_restored(self):
        # The end of a session hangs a UART up.
        self.port.reopen()
        self.assertEqual((self.port.ldisc(), self.port.modes()), (N_TTY, self.modes))

    def test_command_sees_the_settings(self):
        shown = self.works("run", "--ring-size", "1M", RINGCTL, "show", self.port.path,
                           "--json", stdin=self.port.fd).stdout
        self.assertIn('"ring_size": 1048576', shown)
        self.assert_restored()

    def test_command_reads_a_long_line(self):
        process = self.start_script("stty -echo; echo ready; head -n 1 | wc -c")
        self.shows(b"ready")
        self.port.send(b"x" * 60000 + b"\n")
        self.shows(b"60001")
        self.ends(process, 0)
        self.assert_restored()

    def test_exit_status_is_passed_on(self):
        for status in 0, 1, 42, 255:
            self.assertEqual(self.ends(self.start_script(f"stty raw; exit {status}"), status), "")
            self.assert_restored()

    def test_death_by_signal_is_passed_on(self):
        for fatal in signal.SIGKILL, signal.SIGSEGV, signal.SIGPIPE:
            self.ends(self.start_script(f"stty raw -echo; kill -{int(fatal)} $$"), -fatal)
            self.assert_restored()

    def test_signals_to_ringctl_reach_the_command(self):
        for fatal in signal.SIGTERM, signal.SIGHUP, signal.SIGINT, signal.SIGALRM:
            process = self.start_script(SPOIL)
            self.shows(b"ready")
            process.send_signal(fatal)
            self.ends(process, -fatal)
            self.assert_restored()

    def test_interrupt_key_is_the_commands_to_handle(self):
        process = self.start_script("trap 'echo caught' INT; echo ready; read x; read x; exit 9")
        self.shows(b"ready")
        self.port.send(b"\3")
        self.shows(b"caught")
        self.assertEqual(self.port.ldisc(), N_RING)
        self.port.send(b"\n\n")
        self.ends(process, 9)
        self.assert_restored()

    def test_command_that_cannot_run(self):
        self.fails(127, "cannot run nonesuch: No such", "run", "nonesuch", stdin=self.port.fd)
        self.fails(126, "cannot run /tmp: Permission", "run", "/tmp", stdin=self.port.fd)
        self.assert_restored()

    def test_command_inherits_no_descriptor_or_signal_mask(self):
        def ignore_children():
            signal.signal(signal.SIGCHLD, signal.SIG_IGN)

        listing = self.works("run", "ls", "/proc/self/fd", stdin=self.port.fd).stdout
        self.assertEqual(listing.split(), ["0", "1", "2", "3"])
        status = self.works("run", "cat", "/proc/self/status", stdin=self.port.fd,
                            preexec_fn=ignore_children).stdout
        self.assertRegex(status, r"SigBlk:\s0+\nSigIgn:\s0+10000\n")

    def test_terminal_already_attached_gets_its_settings_back(self):
        self.port.set_ldisc(N_RING)
        self.ends(self.start_script("true", "--frame-gap", "2ms", "--retype", "on"), 0)
        self.assertEqual(self.port.settings(), DEFAULTS)

    def test_controlling_terminal_serves_when_input_is_a_pipe(self):
        self.start_shell()
        self.port.send(f"echo | ringctl run ringctl show {self.port.path}\n".encode())
        self.assertIn(b"n_ring (discipline", self.shows(b"prompt>"))
        self.assert_restored()

    def test_no_terminal(self):
        self.fails(125, "not a terminal.*script", "run", "true", start_new_session=True)

    def test_suspend_and_resume(self):
        self.start_shell()
        self.port.send(b"ringctl run sh -c 'echo rea\"\"dy; read x; exit 5'\n")
        self.shows(b"ready")
        self.port.send(b"\x1a")
        self.assertIn(b"Stopped", self.shows(b"prompt>"))
        self.port.send(b"fg; echo status $?\nline\n")
        self.shows(b"status 5")
        self.assert_restored()

    def test_bash_is_not_left_naming_n_ring(self):
        self.start_shell("bash", "--norc")
        self.port.send(b"ringctl run sh -c 'echo rea\"\"dy; read x'\n")
        self.shows(b"ready")
        self.port.send(b"\x1a")
        self.shows(b"prompt>")
        self.port.send(b"fg\n")
        eventually(lambda: os.tcgetpgrp(self.port.far) != self.shell_pid)
        self.port.send(b"\n")
        self.shows(b"prompt>")
        self.port.send(b"stty -a\n")
        self.assertIn(b"line = 0;", self.shows(b"intr = "))

    def test_says_when_a_half_typed_line_is_dropped(self):
        self.port.send(b"half")
        self.shows(b"half")
        process = self.start_script("echo ready; read x")
        self.shows(b"ready")
        self.port.send(b"\nand a half")
        self.assertRegex(self.ends(process, 0), "(?s)discarded 4 unread.*discarded 10 unread")
        self.assert_restored()

    def test_ending_in_the_background_spares_the_shells_modes(self):
        self.start_shell()
        self.port.send(b"ringctl run sh -c 'echo rea\"\"dy; exec sleep 1000'\n")
        self.shows(b"ready")
        self.port.send(b"\x1a")
        self.shows(b"prompt>")
        self.port.send(b"stty -echo; kill %1; bg\n")
        eventually(lambda: self.port.ldisc() == N_TTY)
        self.assertFalse(self.port.modes()[3] & termios.ECHO)

    def test_started_in_the_background_it_waits_for_the_terminal(self):
        self.start_shell()
        self.port.send(b"ringctl run true &\n"
                       b"until jobs >/tmp/jobs; grep Stop /tmp/jobs; do :; done\n")
        self.shows(b"Stopped (tty output)")
        self.assert_restored()

    def test_killed_shell_gives_back_the_foreground(self):
        process = self.start_script(
            "ringctl run dash -ic 'stty raw; kill -9 $$'; echo ready; read x; echo got $x",
            "--retype", "on")
        self.shows(b"ready")
        self.assertEqual(self.port.modes(), self.modes)
        self.port.send(b"it\n")
        self.shows(b"got it")
        self.ends(process, 0)

    def test_waits_for_output_that_the_user_has_stopped(self):
        self.port = self.uart()
        self.modes = self.port.modes()
        os.set_blocking(self.port.fd, True)
        process = self.start_script("stty -echo; echo ready; read x; echo last")
        self.shows(b"ready")
        self.port.send(b"\x13\n")
        eventually(lambda: self.port.number(termios.TIOCOUTQ))
        # Longer than the other commands wait.
        time.sleep(4)
        self.port.send(b"\x11")
        self.shows(b"last")
        self.assertEqual(self.ends(process, 0), "")
        self.assert_restored()

    def test_hangup(self):
        self.port = self.uart()
        self.modes = self.port.modes()
        process = self.start_script(SPOIL)
        self.shows(b"ready")
        self.port.hang_up()
        self.ends(process, -signal.SIGHUP)
        self.assert_restored()


main()
