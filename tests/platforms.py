"""`python -m tests.platforms ARGUMENTS` is the command on Linux, with what Windows lacks of POSIX taken away."""

import builtins
import errno
import os
import selectors
import signal
import stat
import subprocess
import sys

MODULES = ["fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"]
SIGNALS_KEPT = {"SIGABRT", "SIGFPE", "SIGILL", "SIGINT", "SIGSEGV", "SIGTERM", "SIG_DFL", "SIG_IGN"}
MISSING = {
    signal: "alarm getitimer setitimer ITIMER_REAL pause pthread_kill pthread_sigmask siginterrupt sigpending sigwait",
    os: "fchmod fchown fork geteuid getpgid getpgrp getuid killpg mkfifo nice pipe2 pread pwrite sched_getaffinity "
    "sched_setaffinity setpgid setsid wait wait4 waitid pidfd_open O_ASYNC O_NONBLOCK",
}


def take_posix_away():
    sys.modules.update(dict.fromkeys(MODULES))
    for name in {name for name in vars(signal) if name.startswith("SIG")} - SIGNALS_KEPT:
        delattr(signal, name)
    for module, names in MISSING.items():
        for name in names.split():
            vars(module).pop(name, None)
    start, register, plain_open = subprocess.Popen.__init__, selectors.DefaultSelector.register, builtins.open

    def plain_start(self, *arguments, **options):
        refused = {"pass_fds", "preexec_fn", "start_new_session", "process_group"} & {*filter(options.get, options)}
        assert not refused, f"{refused}: not on this platform"
        start(self, *arguments, **options)

    def register_socket(self, file, *arguments, **options):
        if not stat.S_ISSOCK(os.fstat(file if isinstance(file, int) else file.fileno()).st_mode):
            raise OSError(errno.ENOTSOCK, "not a socket")
        return register(self, file, *arguments, **options)

    def open_no_device(file, *arguments, **options):
        if str(file).startswith("/dev/") and file != os.devnull:
            raise FileNotFoundError(errno.ENOENT, "No such file or directory", file)
        return plain_open(file, *arguments, **options)

    subprocess.Popen.__init__, selectors.DefaultSelector.register = plain_start, register_socket
    subprocess.Popen.kill = subprocess.Popen.terminate
    builtins.open = open_no_device


if __name__ == "__main__":
    take_posix_away()
    from tourpack_ilp.cli.main import main

    main()
