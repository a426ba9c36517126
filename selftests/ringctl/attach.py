#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""ringctl attach and detach."""

import os
import signal
import termios
import tty

from support import (DEFAULTS, N_RING, N_TTY, Test, eventually, read_file,
                     read_until, ringctl, stat_of)
from tap import main

N_NULL = 27
SETTINGS = ["--ring-size", "1M", "--vtime-unit", "1ms", "--frame-gap", "50ms", "--retype", "on"]
EXPECTED = DEFAULTS | {"ring_size": 1 << 20, "vtime_unit_us": 1000, "frame_gap_us": 50000,
                       "retype": True}


def holders_of(path):
    def command_line(pid):
        try:
            return read_file(f"/proc/{pid}/cmdline")
        except OSError:
            return ""
    return [int(pid) for pid in os.listdir("/proc")
            if pid.isdigit() and f"attach\0{path}\0" in command_line(pid)]


class Attach(Test):
    def test_holds_until_signalled_and_leaves_termios(self):
        port = self.uart("4800 -echo min 7 parenb")
        modes = port.modes()
        for ending in signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGQUIT:
            holder = self.attach(port, *SETTINGS)
            self.assertEqual((port.ldisc(), port.modes()), (N_RING, modes))
            self.assertEqual(port.settings(), EXPECTED)
            holder.send_signal(ending)
            # The FIFO adds to the gap, and nothing else is worth a word.
            self.assertRegex(self.ends(holder, 0), r"\A.*sure to tell only.*\n\Z")
            self.assertEqual((port.ldisc(), port.modes()), (N_TTY, modes))

    def test_detach_ends_the_holder(self):
        port = self.pty()
        holder = self.attach(port, address="@notify")
        self.assertEqual(self.works("detach", port.path).stderr, "")
        self.assertEqual(port.ldisc(), N_TTY)
        self.assertIn("went back to n_tty; no longer holding", self.ends(holder, 0))

    def test_another_program_may_take_the_port(self):
        port = self.pty()
        holder = self.attach(port)
        port.set_ldisc(N_NULL)
        self.assertRegex(self.ends(holder, 0), r"on n_null \(27\); no longer.*ringctl enable")
        self.assertEqual(port.ldisc(), N_NULL)

    def test_says_when_it_has_attached(self):
        port = self.pty()
        holder = self.start("attach", port.path)
        self.assertIn(b"is on n_ring; holding it", read_until(holder.stderr.fileno(), b"\n"))
        self.assertEqual(port.ldisc(), N_RING)

    def test_takes_no_input(self):
        port = self.pty()
        self.attach(port)
        port.send(b"line\n")
        eventually(lambda: port.readable() == 5)
        port.show()
        self.assertEqual(os.read(port.fd, 100), b"line\n")

    def test_says_when_input_is_discarded(self):
        port = self.pty(N_RING)
        port.send(b"line\n")
        eventually(port.readable)
        self.assertIn("discarded 5 unread bytes", self.works("detach", port.path).stderr)

    def test_claims_no_more_loss_than_there_is(self):
        port = self.pty(N_RING)
        tty.setraw(port.fd)
        port.send(bytes(10000))
        eventually(lambda: port.readable() == 10000)
        self.assertIn("discarded at least 4095 of 10000 unread bytes",
                      self.works("detach", port.path).stderr)
        self.assertEqual(len(os.read(port.fd, 4095)), 4095)

    def test_survives_hangups(self):
        for port in self.uart(), self.pty():
            holder = self.attach(port, *SETTINGS)
            for in_a_row in 1, 1, 20:
                for _ in range(in_a_row):
                    port.hang_up()
                self.comes_back(port, EXPECTED)
            holder.terminate()
            self.ends(holder, 0)
            self.assertEqual(port.ldisc(), N_TTY)

    def test_hangup_keeps_what_set_changed(self):
        port = self.uart()
        holder = self.attach(port, *SETTINGS)
        self.works("set", port.path, "--ring-size", "8k")
        eventually(lambda: stat_of(holder.pid)[0] == "S")
        port.hang_up()
        self.comes_back(port, EXPECTED | {"ring_size": 8192})

    def test_signal_just_after_a_hangup_still_detaches(self):
        port = self.uart()
        holder = self.attach(port)
        holder.send_signal(signal.SIGSTOP)
        port.hang_up()
        holder.terminate()
        holder.send_signal(signal.SIGCONT)
        self.ends(holder, 0)
        self.assertEqual(port.ldisc(), N_TTY)

    def test_ends_when_the_device_goes(self):
        port = self.pty()
        holder = self.attach(port)
        port.unplug()
        self.assertEqual(self.ends(holder, 4), f"ringctl: {port.path} has gone\n")

    def test_takes_no_controlling_terminal(self):
        port = self.uart("-clocal")
        holder = self.attach(port, "--retype", "on", start_new_session=True)
        self.assertEqual(stat_of(holder.pid)[4], "0")
        port.hang_up()
        self.comes_back(port, DEFAULTS | {"retype": True})
        self.assertEqual(stat_of(holder.pid)[4], "0")

    def test_nohup(self):
        port = self.pty()
        holder = self.attach(port, "--retype", "on",
                             preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        holder.send_signal(signal.SIGHUP)
        port.hang_up()
        self.comes_back(port, DEFAULTS | {"retype": True})

    def test_port_already_attached_is_left_attached(self):
        port = self.pty(N_RING)
        self.works("set", port.path, "--retype", "on")
        holder = self.attach(port, "--ring-size", "8k")
        self.assertEqual(port.settings(), DEFAULTS | {"retype": True, "ring_size": 8192})
        holder.terminate()
        self.assertIn("already", self.ends(holder, 0))
        self.assertEqual(port.settings(), DEFAULTS | {"retype": True})

    def test_background(self):
        port = self.pty()
        result = self.works("attach", port.path, "--background", *SETTINGS)
        self.assertEqual(result.stdout + result.stderr, "")
        self.assertEqual(port.settings(), EXPECTED)
        self.assertEqual(len(holders_of(port.path)), 1)
        self.works("detach", port.path)
        eventually(lambda: not holders_of(port.path))

    def test_background_with_standard_descriptors_closed(self):
        port = self.pty()
        ringctl("attach", port.path, "-b", *SETTINGS, preexec_fn=lambda: os.closerange(0, 3))
        port.hang_up()
        self.comes_back(port, EXPECTED)

    def test_stopped_output_does_not_hang_it(self):
        port = self.uart()
        termios.tcflow(port.fd, termios.TCOOFF)
        self.addCleanup(termios.tcflush, port.fd, termios.TCOFLUSH)
        self.addCleanup(termios.tcflow, port.fd, termios.TCOON)
        os.write(port.fd, b"stuck")
        self.fails(7, "flow control holds up output", "attach", port.path,
                   preexec_fn=lambda: signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM]))
        self.assertEqual(port.ldisc(), N_TTY)


main()
