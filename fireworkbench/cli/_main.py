"""The `fireworkbench` command. Each subcommand imports what it needs only when it runs."""

import argparse
import io
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from fireworkbench import __version__
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench._serving import notebooks, options
from fireworkbench.cli import _ledger, _run

_OWN_COPY = Path("fireworkbench-notebooks")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See '{self.prog} --help'.\n")


def _number(kind: type[int] | type[float], low: float, high: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            if low <= (value := kind(text)) <= high:
                return value
        except ValueError:
            pass
        what = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"{text!r} is not {what} from {low:g} to {high:g}")

    return read


def _add_port_and_browser(parser: argparse.ArgumentParser, **default: Any) -> None:
    add = parser.add_argument
    add("--port", type=_number(int, 0, 65535), help="the port (default: a free one)", **default)
    add("--no-browser", action="store_true", help="do not open a browser", **default)


def _add_serving(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--ip", help="the address to listen on (default: this machine only; 0.0.0.0: everyone)")
    add("--base-url", metavar="PATH", help="the path behind a reverse proxy, such as /fire/")
    add(
        "--allow-host",
        metavar="NAME",
        action="append",
        help="also answer to this host name, for a reverse proxy that checks visitors itself",
    )
    add("--notebooks", metavar="DIR", type=Path, help="serve this folder of notebooks")
    token = parser.add_mutually_exclusive_group().add_argument
    token("--token", nargs="?", const=True, help="ask visitors for this token, or for a new one")
    token(
        "--no-token",
        dest="token",
        action="store_const",
        const=False,
        help="ask for none, even if other machines can connect",
    )
    pool = parser.add_mutually_exclusive_group().add_argument
    pool(
        "--pool-size",
        metavar="N",
        type=_number(int, 0, 100),
        help="copies of each page to keep ready (default: 1)",
    )
    pool("--no-preheat", dest="pool_size", action="store_const", const=0, help="keep none ready")
    add(
        "--idle-minutes",
        metavar="M",
        type=_number(float, 0.01, 100_000),
        help="end a page that is untouched for this long (default: 240)",
    )


def _serve(args: argparse.Namespace) -> int:
    folder = (args.notebooks or notebooks.shipped()).expanduser().resolve()
    notebooks.names_in(folder)
    ip = options.checked_ip("localhost" if args.ip is None else args.ip)
    chosen = options.Options(
        notebooks=folder,
        ip=ip,
        base_url=options.checked_base_url(args.base_url or "/"),
        token=options.token_for(ip, args.token),
        pool_size=1 if args.pool_size is None else args.pool_size,
        idle_minutes=args.idle_minutes or 240,
        browser=not args.no_browser,
        allowed_hosts=tuple(map(options.checked_host, args.allow_host or ())),
    )
    with options.listen(ip, args.port) as listener:
        from fireworkbench._serving.server import serve

        serve(chosen, listener)
    return 0


def _lab(args: argparse.Namespace) -> int:
    folder = args.folder or (notebooks.shipped() if notebooks.in_checkout() else _OWN_COPY)
    folder = folder.expanduser().resolve()
    if args.port:
        options.listen("127.0.0.1", args.port).close()
    for name in notebooks.copy_to(folder):
        print(f"Kept your {name}. For this version's, rename yours and start again.")
    print(f"The notebooks are in {folder}", flush=True)
    from fireworkbench._serving.lab import open_lab

    open_lab(folder, args.port, browser=not args.no_browser)
    return 0


def _compile(args: argparse.Namespace) -> int:
    from fireworkbench._compile import compile_everything

    print("Compiling the solvers. This is needed once.", flush=True)
    compile_everything()
    return 0


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="fireworkbench",
        description="Structural fire reliability. With no command, serve the dashboards.",
        allow_abbrev=False,
    )
    _add_serving(parser)
    for_dashboards = vars(parser.parse_args([]))
    _add_port_and_browser(parser)
    parser.add_argument("--version", action="version", version=f"fireworkbench {__version__}")
    parser.set_defaults(act=_serve)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, act: Callable[..., int], purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(act=act)
        return added

    lab = command("lab", _lab, "open the notebooks in JupyterLab")
    where = f"where to keep your copy (default: the checkout's own, or else ./{_OWN_COPY})"
    lab.add_argument("folder", metavar="DIR", nargs="?", type=Path, help=where)
    _add_port_and_browser(lab, default=argparse.SUPPRESS)
    _run.add_arguments(command("run", _run.main, "work out a case or a member schedule"))
    _ledger.add_arguments(command("ledger", _ledger.main, "recompute the papers' numbers"))
    command("compile", _compile, "compile the solvers now, not on first use")

    args = parser.parse_args(argv)
    if args.command and any(getattr(args, name) is not None for name in for_dashboards):
        parser.error(f"the options before {args.command!r} are for the dashboards only")
    return args


def main(argv: Sequence[str] | None = None) -> int:
    """Do what the command line asks, and give the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # The console's code page may lack a letter of a path or of a message.
            stream.reconfigure(errors="backslashreplace")
    args = _parse(argv)
    try:
        return args.act(args)
    except (InputError, AnalysisError) as error:
        problem = str(error)
    except OSError as error:
        problem = f"{error.filename}: {error.strerror}." if error.filename else str(error)
    except KeyboardInterrupt:
        return _run.INTERRUPTED
    print(f"fireworkbench: {' '.join(problem.split())}", file=sys.stderr)
    return 1
