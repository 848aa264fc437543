"""The command line, the Voilà launcher and the page template."""

import sys

# Jupyter imports jsonschema, which spends several seconds building a parser from this optional
# module, for a format ("iri") that Jupyter's schemas do not use. Marked absent, it is skipped.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
