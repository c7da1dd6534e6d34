"""The `epitables` command."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import suppress
from io import UnsupportedOperation
from pathlib import Path

from epicore import InputError, __version__
from epicore.export import FORMATS
from epicore.io.input_files import refuse_overwriting
from epicore.messages import msg
from epicore.project.archive import SUFFIX
from epicore.results import format_of, inputs_of, write_file
from epicore.scripts import do, open_project, run_within

_BINARY = ("docx", "xlsx")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    # argparse cannot offer a file in the place of an action.
    paths = [] if "run" in words else [word for word in words if word.lower().endswith(SUFFIX)][:1]
    given = _parser().parse_args([word for word in words if word not in paths])
    try:
        if given.version:
            print(__version__)
            raise SystemExit(0)
        if given.action == "run":
            _run(given.command, given.data, given.format, given.out)
        else:
            from dashboard.server.launcher import launch  # Streamlit is slow to import

            project = open_project(paths[0]) if paths else None
            launch(given.host, given.port, open_browser=not given.no_browser, project=project)
    except InputError as error:
        print(f"epitables: {error}", file=sys.stderr)
        return 2
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="epitables",
        description=f"Start the dashboard (on STUDY{SUFFIX}, if given), or run a command.",
    )
    parser.add_argument("--version", action="store_true", help="show the version, and stop")
    parser.add_argument("--port", type=int, help="by default 8501, or the next that is free")
    parser.add_argument("--host", default="127.0.0.1", help="by default this computer alone")
    parser.add_argument("--no-browser", action="store_true", help="do not open the browser")
    run = parser.add_subparsers(dest="action").add_parser("run", help="run a command or a do-file")
    run.add_argument("command", help=f'such as "cci 4 386 4 1250", or a .do or {SUFFIX} file')
    run.add_argument("--data", metavar="FILE", help="the data to run it on")
    run.add_argument(
        "--format", choices=tuple(FORMATS), help="by default, told from --out, or else text"
    )
    run.add_argument("--out", metavar="FILE", help="by default, standard output")
    return parser


def _run(command: str, data: str | None, format: str | None, out: str | None) -> None:
    format = format or (format_of(out) if out else None) or "text"
    if not out and format in _BINARY and sys.stdout.isatty():
        raise InputError(msg("This kind of file needs a name. Give --out FILE."))
    is_script = command.lower().endswith((".do", SUFFIX))
    result = do(command, data) if is_script else run_within(command, data, (Path(),))
    content = result.export(format)
    if out:
        write_file(out, content, inputs_of(result))
    else:
        # With >>, the shell can point standard output at the data.
        with suppress(UnsupportedOperation):
            refuse_overwriting(sys.stdout.fileno(), inputs_of(result))
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
