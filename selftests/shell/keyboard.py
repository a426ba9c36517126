#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Types at the shell of `make run`, from the host, and checks the screen."""

import os
import re
import sys

import pexpect

PROMPT = "n_ring# "
LDISC = os.environ.get("N_RING_LDISC", "29")
ERASE, WERASE, KILL, EOF = "\x7f", "\x17", "\x15", "\x04"
INTR, SUSP, STOP, START = "\x03", "\x1a", "\x13", "\x11"


def output_of(shell, command):
    shell.send(command + "\r")
    return until_prompt(shell).partition("\n")[2]


def until_prompt(shell):
    shell.expect_exact(PROMPT)
    return shell.before.replace("\r", "")


def start_job(shell, command):
    """Returns once readline has given the terminal to the job."""
    shell.send(f"sh -c 'echo job-$((6 * 7)); exec {command}'\r")
    shell.expect(r"job-42\r*\n")


def silence(shell, seconds):
    return shell.expect([pexpect.TIMEOUT, "(?s).+"], timeout=seconds) == 0


def test_port_reports_the_discipline(shell):
    ask = "import fcntl, termios; print(fcntl.ioctl(0, termios.TIOCGETD, bytes(4))[0])"
    assert output_of(shell, f"tty; python3 -Sc '{ask}'") == f"/dev/ttyS0\n{LDISC}\n"


def test_edited_line_reaches_cat(shell):
    start_job(shell, "cat >/tmp/line")
    shell.send(f"all wrong{KILL}one twx{ERASE}o junk{WERASE}three\r{EOF}")
    rub = "\b \b"
    assert until_prompt(shell) == f"all wrong{rub * 9}one twx{rub}o junk{rub * 4}three\n"
    assert output_of(shell, "cat /tmp/line") == "one two three\n"


def test_output_stops_and_resumes(shell):
    start_job(shell, "head -n1")
    shell.send(f"{STOP}held\r")
    assert silence(shell, 3)
    shell.send(START)
    assert until_prompt(shell) == "held\nheld\n"


def test_interrupt_ends_sleep(shell):
    start_job(shell, "sleep 1000")
    shell.send(INTR)
    assert "^C" in until_prompt(shell)
    assert output_of(shell, "echo $?") == "130\n"


def test_suspend_stops_a_job(shell):
    start_job(shell, "sleep 1000")
    shell.send(SUSP)
    assert "Stopped" in until_prompt(shell)
    assert output_of(shell, "kill -KILL %% && disown && echo gone").endswith("gone\n")


def test_read_times_out(shell):
    screen = output_of(shell, "stty -icanon min 0 time 5; TIMEFORMAT=%R; "
                              "time head -c1; echo status $?; stty icanon min 1 time 0")
    seconds = re.fullmatch(r"([\d.]+)\nstatus 0\n", screen)
    assert seconds and float(seconds[1]) >= 0.49


def test_second_port_is_wired(shell):
    output_of(shell, f"ldattach {LDISC} /dev/ttyS1")
    assert output_of(shell, "echo hello >/dev/ttyS2; head -n1 /dev/ttyS1") == "hello\n"


def test_exit_leaves(shell):
    shell.send("exit\r")
    shell.expect(pexpect.EOF)
    assert shell.wait() == 0


def main():
    tests = {name[5:]: test for name, test in globals().items() if name.startswith("test_")}
    if case := os.environ.get("N_RING_CASE"):
        tests = {name: test for name, test in tests.items() if name == case}
    print(f"1..{len(tests)}")

    shell, failed = None, False
    for number, (name, test) in enumerate(tests.items(), 1):
        try:
            if shell is None:
                shell = pexpect.spawn(
                    "make", ["run", f"KERNEL={os.environ['N_RING_KERNEL']}"], timeout=120,
                    env=os.environ | {"TERM": "dumb"}, dimensions=(24, 250), encoding="latin-1")
                shell.expect_exact(PROMPT, timeout=900)
            test(shell)
            print(f"ok {number} {name}", flush=True)
        except (AssertionError, pexpect.ExceptionPexpect) as error:
            print(f"# {type(error).__name__}; screen: {shell.before!r} {shell.after!r}")
            print(f"not ok {number} {name}", flush=True)
            shell.close(force=True)
            shell, failed = None, True
    return failed


sys.exit(main())
