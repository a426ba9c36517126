#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What ringctl does about hardware that batches bytes."""

from support import N_RING, NOBODY, TRIGGER, Test, read_file
from tap import main


class Fifo(Test):
    def warning_for(self, port, gap):
        port.set_ldisc(N_RING)
        port.stty("-icanon")
        return self.works("set", port.path, "--frame-gap", gap).stderr

    def test_attach_lowers_the_trigger_while_it_holds_the_port(self):
        port = self.uart()
        holder = self.attach(port, "--frame-gap", "modbus")
        self.assertEqual(read_file(TRIGGER), "1")
        port.hang_up()
        self.assertEqual(read_file(TRIGGER), "1")
        holder.terminate()
        self.assertRegex(self.ends(holder, 0), r"\A.*lowered rx_trig_bytes from 8.* to 1\n")
        self.assertEqual(read_file(TRIGGER), "8")

    def test_attach_leaves_a_harmless_trigger(self):
        for settings in [], ["--frame-gap", "12ms"]:
            holder = self.attach(self.uart(), *settings)
            self.assertEqual(read_file(TRIGGER), "8")
            holder.terminate()
            self.assertNotIn("lowered", self.ends(holder, 0))

    def test_a_live_port_gets_a_cure_that_works(self):
        port = self.uart("9600 raw")
        warning = self.warning_for(port, "11ms")
        self.assertRegex(warning, "sure to tell only .* not 11ms.* 8 bytes at a time")
        self.assertEqual(self.works("show", port.path).stderr, warning)
        self.assertEqual(read_file(TRIGGER), "8")

        self.ends(self.spawn(["sh", "-c", warning.split("as root: ")[1]]), 0)
        self.assertEqual(self.works("show", port.path).stderr, "")

    def test_a_user_who_cannot_lower_the_trigger_is_told_how(self):
        port = self.uart()
        result = self.works("run", "--frame-gap", "modbus", "true", stdin=port.fd, **NOBODY)
        self.assertRegex(result.stderr, "bytes at a time; as root: echo 1 >")

    def test_gap_shorter_than_a_character(self):
        port = self.uart("1200")
        self.assertIn("one character takes 8.334ms", self.warning_for(port, "2ms"))
        self.assertEqual(self.warning_for(self.pty(), "10us"), "")


main()
