"""Where the command starts, and how it ends."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Sequence

from maskport.base import process
from maskport.base.errors import MaskportError
from maskport.cli.arguments import parse

_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Without `argv` this is the program. With it, a guest that changes nothing in the process."""
    arguments, given = parse(sys.argv[1:] if argv is None else argv)
    owns_process = argv is None
    if owns_process:
        # Files are spread over processes; BLAS threads would only compete, and are slow to start.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        process.take_over()
        # Tracing the modules on the way out would take a tenth of a short run.
        atexit.register(gc.freeze)
    from maskport.cli import commands, printing, settings

    printer = printing.Printer(arguments)
    try:
        arguments = settings.Settings(arguments, given).for_run()
        printer = printing.Printer(arguments)
        with printer.showing_progress():
            return commands.COMMANDS[arguments.command](arguments, printer)
    except MaskportError as error:
        return printer.stop(error)
    except KeyboardInterrupt:
        printer.say("interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        if owns_process:  # Else Python fails once more, when it flushes on the way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except Exception as error:
        if os.environ.get("MASKPORT_DEBUG"):
            raise
        return printer.stop(
            MaskportError(f"internal error, please report it: {type(error).__name__}: {error}")
        )
