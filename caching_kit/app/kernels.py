"""The kernel that runs the course's notebooks."""

from jupyter_client.kernelspec import KernelSpecManager


class OwnPython(KernelSpecManager):
    """Ignores the user's kernels: one named "python3" may be a Python without the course."""

    def _kernel_dirs_default(self) -> list[str]:
        return []
