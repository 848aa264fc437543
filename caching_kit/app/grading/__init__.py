"""What a course's nbgrader_config.py adds to nbgrader, so that grading survives a real class."""

from traitlets.config import Config


def configure(config: Config) -> None:
    """Make nbgrader autograde and export with our classes. Stored courses call this by name."""
    from nbgrader.apps import api, autogradeapp

    from caching_kit.app.grading.batch import AutogradeLabs
    from caching_kit.app.grading.export import ExportWithNotes

    # nbgrader has no setting for its converter, and its hooks see neither a misnamed file nor
    # the end of the run. The first name serves the command, and the second the Formgrader.
    autogradeapp.Autograde = api.Autograde = AutogradeLabs
    config.ExportApp.setdefault("plugin_class", ExportWithNotes)
