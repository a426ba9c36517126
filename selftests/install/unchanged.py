#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""In the guest, with the rules off or gone: logins work, and new terminals get n_tty."""

import unittest

import terminals
from tap import main


class Unchanged(unittest.TestCase):
    def test_logins(self):
        for kind in terminals.VirtualConsole, terminals.SerialLine:
            terminal = kind()
            terminals.log_in(terminal)
            terminals.make_a_file(terminal)
            terminals.log_out(terminal)

    def test_n_tty_cuts_a_long_line(self):
        self.assertEqual(terminals.delivered_by_pexpect(), 4096)
        self.assertEqual(terminals.delivered_by_tmux(), 4096)
        self.assertEqual(terminals.delivered_by_ssh(), 4096)


main()
