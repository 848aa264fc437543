"""JupyterHub settings that give each student the course pages and a copy of the labs.

Install the project with its `hub` extra where the students' servers run. Then add your own
authenticator and spawner below. See docs/hosting.md.
"""

import shlex
import sys
from pathlib import Path

c = get_config()  # noqa: F821 (JupyterHub defines it)

programs = Path(sys.executable).parent
copy = shlex.join([str(programs / "caching-kit"), "lab", "--copy-only", "caching-kit-lab"])
server = shlex.quote(str(programs / "jupyterhub-singleuser"))

# The copy runs as the student, in their home, at every start. It never overwrites their work,
# and if it fails they still get their server.
c.Spawner.cmd = ["sh", "-c", f'cd; {copy}; exec {server} "$@"', "sh"]
c.Spawner.default_url = "/course/"
c.Spawner.start_timeout = c.Spawner.http_timeout = 120
