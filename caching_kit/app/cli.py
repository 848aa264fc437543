"""The `caching-kit` command. Each subcommand imports its own needs, so `--help` answers at once."""

import argparse
import importlib
import io
import re
import sys
from collections.abc import Sequence
from pathlib import Path


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 65535, got {text!r}")
    return int(text)


def _seats(text: str) -> int:
    if not (text.isdecimal() and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"must be a whole number, at least 1, got {text!r}")
    return int(text)


def _base_url(text: str) -> str:
    if not re.fullmatch(r"[\w/.~@%-]*", text, re.ASCII):
        raise argparse.ArgumentTypeError(f"must be a path such as /caching/, got {text!r}")
    return text


def _minutes(text: str) -> float:
    if not (re.fullmatch(r"\d+(\.\d+)?", text, re.ASCII) and 0 < float(text) <= 1440):
        raise argparse.ArgumentTypeError(f"must be a number above 0, at most 1440, got {text!r}")
    return float(text)


def _origin(text: str) -> str:
    if not re.fullmatch(r"https?://(\*\.)?[\w.-]+(:\d+)?/?", text, re.ASCII):
        raise argparse.ArgumentTypeError(
            f"must be a site with no path, such as https://learn.example.org, got {text!r}"
        )
    return text.rstrip("/")


def _live_url(text: str) -> str:
    if not re.fullmatch(r"https?://[^\s?#/]+[^\s?#]*", text):
        raise argparse.ArgumentTypeError(
            f"must be the course's address, such as https://example.org/caching/, got {text!r}"
        )
    return text


def _lessons(text: str) -> list[int]:
    spans = [re.fullmatch(r" *(\d\d?)(?:-(\d\d?))? *", one, re.ASCII) for one in text.split(",")]
    ranges = [range(int(one[1]), int(one[2] or one[1]) + 1) if one else None for one in spans]
    if not all(ranges):
        raise argparse.ArgumentTypeError(f"must be numbers such as 1,6 or 5-8, got {text!r}")
    return [number for some in ranges for number in some or ()]


def _serve(args: argparse.Namespace) -> int:
    from caching_kit.app.server import serve

    serve(
        address=args.address,
        port=args.port,
        base_url=args.base_url,
        max_kernels=args.max_kernels,
        preheat=args.preheat,
        open_browser=not args.no_browser,
        sleep_seconds=60 * args.idle_minutes,
        embed_origins=args.embed_origin,
        fork=not args.no_fork,
    )
    return 0


def _export(args: argparse.Namespace) -> int:
    from caching_kit.app.export import export

    export(args.folder, live_url=args.live_url)
    return 0


def _lab(args: argparse.Namespace) -> int:
    from caching_kit.app import lab

    lab.copy_course(args.folder)
    if not args.copy_only:
        lab.open_jupyterlab(args.folder, port=args.port, open_browser=not args.no_browser)
    return 0


def _course(args: argparse.Namespace) -> int:
    from caching_kit.app.course import upgrade_course, write_course

    (upgrade_course if args.upgrade else write_course)(args.folder)
    return 0


def _sheet(args: argparse.Namespace) -> int:
    # By name, since the exercises build on the library, and the library must not need them.
    sheets = importlib.import_module("caching_kit_exercises.sheets")
    sheets.write_sheets(args.folder, lessons=args.lessons, seed=args.seed, copies=args.copies)
    return 0


def _progress(args: argparse.Namespace) -> int:
    importlib.import_module("caching_kit_exercises.progress").report(args.files, out=args.csv)
    return 0


def _verify(args: argparse.Namespace) -> int:
    from caching_kit.app import report

    return report.verify(args.paper, as_json=args.json)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="caching-kit", description="An interactive course on caching in wireless networks."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="open the course in a browser")
    serve.add_argument("--port", type=_port, default=8866, help="default: %(default)s")
    serve.add_argument("--no-browser", action="store_true", help="only print the address")
    serve.add_argument("--address", default="127.0.0.1", help="listen here; default: %(default)s")
    serve.add_argument(
        "--base-url", type=_base_url, default="/", metavar="PATH", help="the path behind a proxy"
    )
    serve.add_argument(
        "--max-kernels", type=_seats, metavar="N", help="past N live lessons, controls wait"
    )
    serve.add_argument("--preheat", action="store_true", help="keep a kernel ready for each lesson")
    serve.add_argument(
        "--idle-minutes",
        type=_minutes,
        default=10,
        metavar="M",
        help="an untouched page then gives its kernel back; default: %(default)s",
    )
    serve.add_argument(
        "--embed-origin",
        type=_origin,
        action="append",
        default=[],
        metavar="SITE",
        help="let this site show single figures in a frame; may be repeated",
    )
    serve.add_argument("--no-fork", action="store_true", help="start every kernel from nothing")
    serve.set_defaults(run=_serve)

    export = commands.add_parser("export", help="write the lessons as a static site")
    export.add_argument(
        "folder", type=Path, metavar="FOLDER", help="new, empty, or an earlier export"
    )
    export.add_argument(
        "--live-url", type=_live_url, metavar="URL", help="link each figure to this server"
    )
    export.set_defaults(run=_export)

    lab = commands.add_parser("lab", help="copy the lessons and labs, and open them in JupyterLab")
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default="caching-kit-lab",
        metavar="FOLDER",
        help="files already there are never changed (default: %(default)s)",
    )
    lab.add_argument("--port", type=_port, help="default: 8888, or a free port near it")
    lab.add_argument("--no-browser", action="store_true", help="only print the address")
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    lab.set_defaults(run=_lab)

    course = commands.add_parser("course", help="write an nbgrader course of the labs")
    course.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")
    course.add_argument(
        "--upgrade", action="store_true", help="FOLDER is an earlier course: update its grading"
    )
    course.set_defaults(run=_course)

    sheet = commands.add_parser("sheet", help="write problem sheets to print, and their key")
    sheet.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")
    sheet.add_argument("--lessons", type=_lessons, required=True, help="such as 1,6 or 5-8")
    sheet.add_argument("--seed", type=int, required=True, metavar="N", help="fixes the numbers")
    sheet.add_argument("--copies", type=_seats, default=1, metavar="C", help="default: 1")
    sheet.set_defaults(run=_sheet)

    progress = commands.add_parser("progress", help="see who is stuck, from self-reported files")
    progress.add_argument("files", type=Path, nargs="+", metavar="FILE", help="progress files")
    progress.add_argument(
        "--csv", type=Path, default="progress.csv", metavar="FILE", help="default: %(default)s"
    )
    progress.set_defaults(run=_progress)

    verify = commands.add_parser("verify", help="check the papers' claims; exit 1 if a check fails")
    verify.add_argument(
        "paper", nargs="?", metavar="PAPER", help="plane, edge or grid; default: all"
    )
    verify.add_argument("--json", action="store_true", help="print one JSON document")
    verify.set_defaults(run=_verify)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # on Windows, a file or a pipe has no ₀ or λ
            stream.reconfigure(errors="backslashreplace")
    args = _parser().parse_args(argv)
    try:
        return int(args.run(args))
    except (ValueError, OSError) as error:
        print(f"caching-kit: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
