#!/usr/bin/env -S python -S
"""`python -m tools.warm_command PROGRAM...` runs a program that starts augviz often.

The program is to start what the variable AUGVIZ names, which is this file. That hands
its arguments and streams to a fork of a process that has loaded the libraries already.
"""

import json
import os
import socket
import sys

ADDRESS = "AUGVIZ_WARM_SOCKET"
STREAMS = 0, 1, 2


def ask(arguments: list[str]) -> int:
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as line:
        line.connect(os.environ[ADDRESS])
        socket.send_fds(line, [json.dumps([os.getcwd(), arguments]).encode()], STREAMS)
        return int(line.recv(8) or 1)  # a traceback leaves no status


def serve(program: list[str]) -> int:
    import gc
    import subprocess
    from importlib import import_module
    from tempfile import TemporaryDirectory

    # Of augviz, only what every command loads, so that a missing import still shows.
    for module in ("augviz.cli", "networkx", "xopen"):
        import_module(module)
    gc.freeze()
    with (
        TemporaryDirectory() as folder,
        socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as door,
    ):
        door.bind(address := os.path.join(folder, "socket"))
        door.listen()
        door.settimeout(0.1)
        variables = os.environ | {"AUGVIZ": __file__, ADDRESS: address}
        with subprocess.Popen(program, env=variables) as running:
            while running.poll() is None:
                try:
                    line = door.accept()[0]
                except TimeoutError:
                    continue
                with line:
                    if not (child := os.fork()):
                        _answer(line)
                    os.waitpid(child, 0)
        return running.returncode


def _answer(line: socket.socket) -> None:
    from augviz.__main__ import main

    try:
        request, streams, _, _ = socket.recv_fds(line, 1 << 16, len(STREAMS))
        for theirs, ours in zip(streams, STREAMS, strict=True):
            os.dup2(theirs, ours)
        # The old one may be a file, and think that it can seek.
        sys.stdout = os.fdopen(1, "w", closefd=False)
        folder, sys.argv[1:] = json.loads(request)
        os.chdir(folder)
        main()
    except SystemExit as ending:
        line.send(str(ending.code or 0).encode())
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
    finally:
        os._exit(0)


if __name__ == "__main__":
    sys.exit((ask if ADDRESS in os.environ else serve)(sys.argv[1:]))
