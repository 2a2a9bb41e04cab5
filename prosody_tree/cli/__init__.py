"""The `prosody-tree` command line. Each subcommand is a small module in this folder."""

import atexit
import gc
import io
import os
import sys
import warnings
from importlib import import_module
from typing import Any

import click

from prosody_tree.base.errors import ProsodyError, ProsodyWarning
from prosody_tree.base.version import __version__

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # the shell's statuses for SIGINT and SIGPIPE
#: The commands as `--help` groups them. Each is the `command` of the module of its name.
_GROUPS = {
    "Predict a phrasing": ("phrase", "draw", "speak"),
    "See why": ("explain", "tableau", "serve"),
    "Test a model against speakers": ("align", "compare"),
    "Build a model from data": ("train", "rank", "typology"),
}


class _Commands(click.Group):
    """The group of subcommands, which imports only the one that is asked for.

    It also prints our errors and warnings as messages, with no traceback.
    """

    def main(self, *arguments: Any, **options: Any) -> Any:
        """Set up the console and the garbage collector, and run the command line."""
        for console in sys.stdout, sys.stderr:
            if isinstance(console, io.TextIOWrapper):  # its code page may lack φ, or a user's word
                console.reconfigure(errors="backslashreplace")
        # Phrasing makes many short-lived objects and few cycles, so the collector can run seldom.
        gc.set_threshold(500_000)
        atexit.register(gc.freeze)  # nor need it search them all at the end
        return super().main(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Return the names of the subcommands, in the order of `--help`."""
        return list(self.commands)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Import the subcommand of this name, or return None if there is none."""
        if cmd_name not in self.commands:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write the subcommands in `--help`, under the headings of their groups."""
        width = max(map(len, self.commands))
        for title, names in _GROUPS.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            rows = [(f"{c.name:{width}}", c.get_short_help_str(80)) for c in commands]
            with formatter.section(title):
                formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        """Run a subcommand, and turn any error, interrupt or closed pipe into an exit status."""
        with warnings.catch_warnings(action="default", category=ProsodyWarning):
            warnings.showwarning = lambda text, *_, **__: click.echo(f"Warning: {text}", err=True)
            try:
                return super().invoke(ctx)
            except BrokenPipeError:
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                ctx.exit(_PIPE_CLOSED)
            except (ProsodyError, OSError) as error:
                raise click.ClickException(str(error)) from None
            except KeyboardInterrupt:
                ctx.exit(_INTERRUPTED)


@click.group(
    cls=_Commands,
    # These only hold the names, from which click suggests one for a misspelt command.
    commands=[click.Command(name) for names in _GROUPS.values() for name in names],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="prosody-tree")
def main() -> None:
    """Predict where a speaker would divide a sentence into phrases.

    The prediction is made by a model: a set of rules, a ranking of constraints, or a model that
    was trained on speech. To see one, try:

    \b
        prosody-tree phrase "The ferry from the island was late again."

    In the output, || is a primary boundary (the strongest), | is secondary and ! is tertiary.
    Each command has its own --help.
    """
