"""The `caching-kit` command. Each subcommand imports its own needs, so `--help` answers at once."""

import argparse
import sys
import textwrap
from collections import Counter
from collections.abc import Sequence


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 65535, got {text!r}")
    return int(text)


def _serve(args: argparse.Namespace) -> int:
    from caching_kit.app.server import serve

    serve(port=args.port, open_browser=not args.no_browser)
    return 0


def _verify(args: argparse.Namespace) -> int:
    from caching_kit import proofs

    tally: Counter[str] = Counter()
    for outcome in proofs.verify():
        claim = outcome.claim
        tally[claim.status if outcome.passed else "FAILED"] += 1
        print(
            f"{'ok  ' if outcome.passed else 'FAIL'} {claim.paper}, {claim.label}: {claim.status}"
        )
        print(textwrap.indent(textwrap.fill(outcome.evidence, 94), " " * 5), flush=True)
    print(f"\n{tally.total()} claims:", ", ".join(f"{n} {status}" for status, n in tally.items()))
    return 1 if tally["FAILED"] else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="caching-kit", description="An interactive course on caching in wireless networks."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="open the course in a browser")
    serve.add_argument("--port", type=_port, default=8866, help="default: %(default)s")
    serve.add_argument("--no-browser", action="store_true", help="only print the address")
    serve.set_defaults(run=_serve)

    verify = commands.add_parser("verify", help="check the papers' claims; exit 1 if a check fails")
    verify.set_defaults(run=_verify)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    args = _parser().parse_args(argv)
    try:
        return int(args.run(args))
    except (ValueError, OSError) as error:
        print(f"caching-kit: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
