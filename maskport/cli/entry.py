"""Where the command starts, and how it ends."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Sequence

from maskport.base.errors import MaskportError
from maskport.cli.arguments import parser

_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    # Files are spread over processes; BLAS threads would only compete, and are slow to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = parser().parse_args(argv)
    owns_process = argv is None
    if owns_process:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        # Modules hold no garbage, and tracing them takes a tenth of a short run.
        gc.disable()
        atexit.register(gc.freeze)
    from maskport.cli import commands, printing

    if owns_process:
        gc.freeze()
        gc.enable()
    printer = printing.Printer(
        arguments.command, getattr(arguments, "json", False), arguments.quiet
    )
    try:
        return commands.COMMANDS[arguments.command](arguments, printer)
    except MaskportError as error:
        return printer.stop(error)
    except KeyboardInterrupt:
        printer.say("interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except Exception as error:
        if os.environ.get("MASKPORT_DEBUG"):
            raise
        return printer.stop(
            MaskportError(f"internal error, please report it: {type(error).__name__}: {error}")
        )
