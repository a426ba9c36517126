#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""--output-delay and --output-line-delay, and the calls that wait for paced output or end it."""

import fcntl
import os
import select
import signal
import termios
import threading
import time

import serial

import paced
from devices import (MS, PASTE, RTS, OnPacedWire, change_lines, data_of, gaps, number, sent,
                     stty)
from support import N_RING, OPEN_FLAGS, WAIT_MAX, TIOCVHANGUP, Port, eventually, read_file
from tap import main
from wires import change_termios, count_from_now, read_exactly, read_some

BLOCKING = os.O_RDWR | os.O_NOCTTY


def writable(fd, seconds=0):
    return bool(select.select([], [fd], [], seconds)[1])


class Delays(OnPacedWire):
    def test_each_runs_from_when_the_byte_has_left(self):
        fd = self.near("--output-delay", "3ms")
        for speed in 1200, 9600, 115200:
            stty(fd, str(speed))
            self.assertEqual(os.write(fd, b"0123456789"), 10)
            events = self.drained(fd)
            self.assertEqual(data_of(events), b"0123456789")
            for gap in gaps(events):
                self.assert_on_time(gap, 3 * MS)

    def test_a_line_ends_at_cr_or_nl_or_both(self):
        fd = self.near("--output-line-delay", "30ms")
        lines = [b"x" * 100 + b"\r", b"two\n", b"three\r\n", b"\n", b"end"]
        os.write(fd, b"".join(lines))
        silences = gaps(self.drained(fd))
        for line in lines[:-1]:
            self.assertEqual(sum(silences[:len(line) - 1]), 0)
            self.assert_on_time(silences[len(line) - 1], 30 * MS)
            silences = silences[len(line):]

    def test_they_add_up_and_follow_output_processing(self):
        fd = self.near("--output-delay", "2ms", "--output-line-delay", "30ms")
        stty(fd, "opost onlcr")
        os.write(fd, b"a\nb")
        for gap, asked in zip(gaps(self.drained(fd)), [2, 2, 32], strict=True):
            self.assert_on_time(gap, asked * MS)

    def test_echo_is_paced_too(self):
        fd = self.near("--output-delay", "3ms")
        stty(fd, "echo")
        paced.play(0, b"abc")
        read_exactly(fd, 3)
        for gap, asked in zip(gaps(self.drained(fd)), [3, 3], strict=True):
            self.assert_on_time(gap, asked * MS)

    def test_a_byte_that_cts_held_back_still_gets_its_delay(self):
        far = self.far("9600")
        fd = self.near("--output-delay", "30ms", "--flow", "rtscts")
        change_lines(far, termios.TIOCMBIC, RTS)
        os.write(fd, b"ab")
        time.sleep(0.2)
        change_lines(far, termios.TIOCMBIS, RTS)
        self.assertGreaterEqual(gaps(self.drained(fd))[0], 30 * MS)

    def test_the_delay_outlasts_a_close(self):
        self.rule("ttyW0", "--raw", "--flow", "none", "--output-line-delay", "100ms")
        for line in b"a\nb\n", b"c\n":
            fd = os.open(paced.NEAR, OPEN_FLAGS)
            os.write(fd, line)
            os.close(fd)
        events = sent(paced.record())
        self.assertEqual(data_of(events), b"a\nb\nc\n")
        self.assertGreaterEqual(gaps(events)[3], 100 * MS)

    def test_switching_off_sends_the_rest_at_once(self):
        fd = self.near("--output-delay", "5s")
        os.write(fd, b"ab")
        self.works("set", "ttyW0", "--output-delay", "off")
        os.write(fd, b"cd")
        events = self.drained(fd)
        self.assertEqual(data_of(events), b"abcd")
        self.assertLess(sum(gaps(events)), 4000 * MS)

    def test_own_echo_still_matches(self):
        paced.reset(bus=True)
        fd = self.near("--output-delay", "300ms", "--own-echo", "drop")
        count = count_from_now(fd)
        os.write(fd, b"abcdef")
        time.sleep(1)
        termios.tcflush(fd, termios.TCOFLUSH)
        time.sleep(0.01)
        paced.play(0, b"ef")
        self.assertEqual(read_some(fd), b"ef")
        self.assertEqual([count(f"own_echo_{what}") for what in ("dropped", "missing")], [4, 0])

    def test_a_class_rule_reaches_only_serial_ports(self):
        self.rule("all", "--output-delay", "1ms", "--output-line-delay", "2ms",
                  "--turnaround", "3ms", "--own-echo", "drop")
        names = "output_delay_us", "output_line_delay_us", "turnaround_us", "drop_own_echo"
        pty = self.pty()
        uart, console = (Port(path, self.opened(path), None) for path in (paced.NEAR, "/dev/tty5"))
        for port, wanted in (uart, [1000, 2000, 3000, True]), (console, [0] * 4), (pty, [0] * 4):
            self.assertEqual(list(map(port.settings().get, names)), wanted, port.path)
        for key in b"hello, 1100\n":
            pty.send(bytes([key]))
            time.sleep(0.01)
        self.assertEqual(read_some(pty.fd), b"hello, 1100\n")


class Waiting(OnPacedWire):
    def test_tiocoutq_counts_down(self):
        fd = self.near("--output-delay", "100ms")
        os.write(fd, b"abcd")
        time.sleep(0.05)
        for left in 3, 2, 1, 0:
            self.assertEqual(number(fd, termios.TIOCOUTQ), left)
            time.sleep(0.1)

    def test_tcsadrain_and_a_break_wait(self):
        fd = self.near("--output-delay", "10ms")
        modes = termios.tcgetattr(fd)
        modes[4:6] = termios.B19200, termios.B19200
        os.write(fd, b"abc")
        termios.tcsetattr(fd, termios.TCSADRAIN, modes)
        os.write(fd, b"de")
        termios.tcsendbreak(fd, 0)
        events = [event for event in paced.record() if event.kind != paced.LINES]
        self.assertEqual([event.baud for event in events[:5]], [9600] * 3 + [19200] * 2)
        self.assertEqual([event.kind for event in events], [paced.BYTE] * 5 + [paced.BREAK])

    def test_poll_says_whether_a_write_would_be_taken(self):
        fd = self.near("--output-delay", "1s")
        self.assertEqual(os.write(fd, bytes(100)), 11)
        self.assertFalse(writable(fd))
        self.assertRaises(BlockingIOError, os.write, fd, b"a")
        self.assertTrue(writable(fd, 1.1))
        self.assertEqual(os.write(fd, b"ab"), 1)

    def test_detaching_loses_nothing(self):
        fd = self.near("--output-delay", "100ms")
        os.write(fd, b"0123456789")
        self.works("detach", "ttyW0")
        self.assertEqual(data_of(self.drained(fd)), b"0123456789")

    def test_a_pty_is_closed_only_after_its_output(self):
        far, fd = os.openpty()
        self.addCleanup(os.close, far)
        Port(None, fd, far).set_ldisc(N_RING)
        self.works("set", os.ttyname(fd), "--output-delay", "10ms")
        before = time.monotonic_ns()
        os.write(fd, b"0123456789")
        os.close(fd)
        self.assertGreaterEqual(time.monotonic_ns() - before, 90 * MS)
        self.assertEqual(os.read(far, 99), b"0123456789")

    def test_but_not_for_a_master_that_does_not_read(self):
        port = self.raw_pty("--output-line-delay", "1ms")
        while not number(port.fd, termios.TIOCOUTQ):
            os.write(port.fd, bytes(4096))
            time.sleep(0.01)
        before = time.monotonic_ns()
        os.dup2(self.opened("/dev/null"), port.fd)
        time.sleep(0)
        self.assertLess(time.monotonic_ns() - before, 100 * MS)

    def test_close_drains_beside_an_opener_that_waits_for_carrier(self):
        fd = self.near("--output-delay", "10ms")
        stty(fd, "-clocal")
        self.addCleanup(lambda: stty(self.opened(paced.NEAR), "clocal"))
        getty = self.spawn(["cat", paced.NEAR])
        self.addCleanup(getty.kill)
        eventually(lambda: "tty_port_block" in read_file(f"/proc/{getty.pid}/stack"))
        os.write(fd, b"0123456789")
        os.dup2(self.opened("/dev/null"), fd)
        self.assertEqual(data_of(sent(paced.record())), b"0123456789")

    def test_xoff_goes_at_once(self):
        fd = self.near("--output-delay", "1s")
        os.write(fd, b"ab")
        termios.tcflow(fd, termios.TCIOFF)
        events = self.drained(fd)
        self.assertEqual(data_of(events), b"a\x13b")
        self.assertLess(gaps(events)[0], MS)

    def test_xoff_passes_a_blocked_writer_on_a_pty(self):
        port = self.raw_pty("--output-delay", "1s")
        self.spawn(["head", "-c", "99", "/dev/zero"], stdout=self.opened_blocking(port.path))
        self.addCleanup(termios.tcflush, port.fd, termios.TCOFLUSH)
        read_some(port.far)
        time.sleep(0.01)
        termios.tcflow(port.fd, termios.TCIOFF)
        self.assertEqual(read_some(port.far), b"\x13")

    def test_output_that_was_stopped_goes_on(self):
        port = self.raw_pty("--output-delay", "10ms")
        os.write(port.fd, b"abc")
        termios.tcflow(port.fd, termios.TCOOFF)
        time.sleep(0.1)
        self.assertEqual((read_some(port.far), number(port.fd, termios.TIOCOUTQ)), (b"a", 2))
        termios.tcflow(port.fd, termios.TCOON)
        self.assertEqual(read_exactly(port.far, 2), b"bc")

    def opened_blocking(self, path):
        fd = self.opened(path)
        os.set_blocking(fd, True)
        return fd


class Interrupted(Exception):
    pass


class Ending(OnPacedWire):
    """Each call would take ten seconds."""

    def setUp(self):
        super().setUp()
        self.fd = self.near("--output-delay", "1s", flags=BLOCKING)
        os.write(self.fd, bytes(11))

    def ends_at_once(self, call, action):
        def act():
            time.sleep(0.1)
            acted.append(time.monotonic_ns())
            action()

        acted, thread = [], threading.Thread(target=act)
        thread.start()
        try:
            call()
        except (Interrupted, OSError, termios.error):
            pass
        now = time.monotonic_ns()
        thread.join()
        self.assertTrue(0 < now - acted[0] < 20 * MS, now - acted[0])
        self.assertLess(time.monotonic_ns() - acted[0], 100 * MS, "the action itself waited")

    def nothing_more_is_sent(self):
        time.sleep(1.5)
        self.assertEqual(len(sent(paced.record())), 1)

    def drain(self):
        termios.tcdrain(self.fd)

    def write(self):
        os.write(self.fd, b"a")

    def test_a_signal(self):
        def interrupt(*_):
            raise Interrupted

        self.addCleanup(signal.signal, signal.SIGUSR1, signal.signal(signal.SIGUSR1, interrupt))
        caller = threading.get_ident()
        null = self.opened("/dev/null")
        for call in self.write, self.drain, lambda: (os.dup2(null, self.fd), time.sleep(0)):
            self.ends_at_once(call, lambda: signal.pthread_kill(caller, signal.SIGUSR1))
        self.nothing_more_is_sent()

    def test_a_flush(self):
        self.ends_at_once(self.drain, lambda: termios.tcflush(self.fd, termios.TCOFLUSH))
        self.nothing_more_is_sent()

    def test_a_flush_lets_a_writer_on(self):
        self.ends_at_once(self.write, lambda: termios.tcflush(self.fd, termios.TCOFLUSH))

    def test_a_signal_key(self):
        change_termios(self.fd, lflag=termios.ISIG)
        self.ends_at_once(self.drain, lambda: paced.play(0, b"\3"))
        self.nothing_more_is_sent()

    def test_a_hangup(self):
        self.ends_at_once(self.drain, lambda: fcntl.ioctl(self.fd, TIOCVHANGUP))
        self.nothing_more_is_sent()

    def test_a_hangup_under_a_writer(self):
        self.ends_at_once(self.write, lambda: fcntl.ioctl(self.fd, TIOCVHANGUP))
        self.nothing_more_is_sent()


class Programs(OnPacedWire):
    """The recipes have the line delay."""

    def paste(self, *settings):
        self.rule("ttyW0", *settings)
        terminal = self.pty()
        picocom = self.spawn(["picocom", "-b", "115200", "--nolock", paced.NEAR],
                             stdin=terminal.fd, stdout=terminal.fd)
        return self.paste_into(picocom, terminal.far)

    def test_picocom_loses_five_lines_of_six(self):
        self.assertEqual(self.paste(), PASTE[:1])

    def test_picocom_loses_none_with_a_byte_delay(self):
        self.assertEqual(self.paste("--output-delay", "2ms"), PASTE)

    def test_pyserial_writes_more_than_the_queue_holds(self):
        self.rule("ttyW0", "--output-line-delay", "5ms")
        text = b"".join(PASTE) * 20
        with serial.Serial(paced.NEAR, 115200, write_timeout=WAIT_MAX) as port:
            self.assertEqual(port.write(text), len(text))
            self.assertGreater(port.out_waiting, 0)
            port.flush()
            events = sent(paced.record())
        self.assertEqual(data_of(events), text)
        for gap in gaps(events)[39::40]:
            self.assert_on_time(gap, 5 * MS)


main()
