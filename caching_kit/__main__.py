"""`python -m caching_kit` is the `caching-kit` command."""

from caching_kit.app.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
