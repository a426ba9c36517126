#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""A hangup that comes in the middle of one of ringctl's ioctls; see overtake.c."""

import os
import termios

from support import DEFAULTS, N_RING, N_TTY, Test, eventually, write_file
from tap import main

PRELOAD = {"LD_PRELOAD": os.path.abspath("build/selftests/ringctl/overtake.so")}
ORDER = "/tmp/overtake"
GET_TERMINAL = 0x81C0BD04


class Overtaken(Test):
    def overtake(self, request):
        write_file(ORDER, str(request))

    def was_overtaken(self, port):
        eventually(lambda: not os.path.exists(ORDER))
        port.reopen()

    def test_holder_keeps_its_settings(self):
        port = self.uart()
        self.attach(port, "--ring-size", "1M", env=PRELOAD)
        self.overtake(GET_TERMINAL)
        self.was_overtaken(port)
        self.comes_back(port, DEFAULTS | {"ring_size": 1 << 20})

    def test_holder_still_detaches_at_its_end(self):
        port = self.uart()
        holder = self.attach(port, env=PRELOAD)
        # It asks this just before it changes discipline.
        self.overtake(termios.FIONREAD)
        holder.terminate()
        self.ends(holder, 0)
        self.was_overtaken(port)
        self.assertEqual(port.ldisc(), N_TTY)

    def test_show_does_not_mix_two_instances(self):
        port = self.uart()
        port.set_ldisc(N_RING)
        # With the control device, show does not open the port.
        os.rename("/dev/n_ring", "/dev/n_ring.hidden")
        self.addCleanup(os.rename, "/dev/n_ring.hidden", "/dev/n_ring")
        self.overtake(GET_TERMINAL)
        self.fails(4, "was hung up", "show", port.path, env=PRELOAD)


main()
