"""Starts the command so that Ctrl-C is quiet while its libraries load."""

import gc
import os
import signal
import time


def main() -> None:
    started = time.monotonic()  # a time limit counts from here
    # A compiled library that is interrupted while it loads raises ImportError, and
    # there is nothing to tidy up yet.
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: os._exit(128 + signal.SIGINT))
    gc.disable()  # searching the libraries for garbage takes a third of a short run
    from augviz import cli
    from augviz.model.deadline import has_abandoned_work

    gc.freeze()
    gc.enable()
    signal.signal(signal.SIGINT, usual)
    try:
        cli.main(prog_name="augviz", obj=started)
    except SystemExit as ending:
        # Python would wait for it. Each line of output has been flushed.
        if has_abandoned_work() and isinstance(ending.code, int):
            os._exit(ending.code)
        raise


if __name__ == "__main__":
    main()
