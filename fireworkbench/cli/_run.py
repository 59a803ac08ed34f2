"""The arguments of `fireworkbench run`. The work is imported only when it is asked for."""

import argparse
import os
import sys
from pathlib import Path

from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.cli._text import for_console

INTERRUPTED = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True).add_argument
    what("file", nargs="?", type=Path, help="a case (.toml) or a member schedule (.csv, .xlsx)")
    what("--list", action="store_true", help="name the studies")
    what("--example", metavar="STUDY", help="write the study's example case")
    what("--template", metavar="STUDY", help="write a member schedule to fill in")

    option = parser.add_argument
    option("--json", action="store_true", help="print the result as JSON")
    option("--report", metavar="FILE", type=Path, help="write a calculation note (HTML)")
    option(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        help="also write the result to FILE (.csv, .xlsx, .json or .txt)",
    )
    option("--study", help="the study of a schedule that does not name its own")
    option("--case", metavar="FILE", type=Path, help="the inputs that a schedule has no column for")
    option("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    option(
        "--checkpoint",
        metavar="FILE",
        type=Path,
        help="where a long run keeps its progress (default: beside the input)",
    )

    title_block = parser.add_argument_group("the title block of the note").add_argument
    title_block("--project", metavar="TEXT", help="the name of the project")
    title_block("--job-number", metavar="TEXT", help="the number of the job")
    title_block("--mark", metavar="TEXT", help="the member's mark, such as C4")
    title_block("--prepared-by", metavar="NAME", help="who prepared the calculation")
    title_block("--checked-by", metavar="NAME", help="who checks it")


def _stop(message: str, status: int = 1) -> int:
    lines = "\n  ".join(" ".join(line.split()) for line in message.splitlines())
    print(for_console(f"fireworkbench run: {lines}", sys.stderr.encoding), file=sys.stderr)
    return status


def main(args: argparse.Namespace) -> int:
    """Do what the arguments ask, and give the exit status."""
    try:
        from fireworkbench.cli._run_files import run

        run(args)
        sys.stdout.flush()
    except (InputError, AnalysisError) as error:
        return _stop(str(error))
    except BrokenPipeError:
        # The reader, such as `head`, has gone. Python would fail again as it flushed at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        return _stop(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except KeyboardInterrupt as interrupt:
        return _stop(f"Interrupted. {interrupt}", INTERRUPTED)
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        hint = "Set PYTHONDEVMODE=1 to see where."
        return _stop(f"The run stopped with {type(error).__name__}: {error}. {hint}")
    return 0
