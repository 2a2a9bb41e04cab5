"""The `prosody-tree` command: one thin module a subcommand."""

import gc
import io
import os
import sys
import warnings
from typing import Any

import click

from prosody_tree.base.errors import ProsodyError, ProsodyWarning
from prosody_tree.base.version import __version__
from prosody_tree.cli import compare, draw, explain, phrase, rank, serve, tableau, train, typology

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # the shell's statuses for SIGINT and SIGPIPE


class _Commands(click.Group):
    """Turns our errors and warnings into messages."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        for console in sys.stdout, sys.stderr:
            if isinstance(console, io.TextIOWrapper):  # its code page may lack φ, or a user's word
                console.reconfigure(errors="backslashreplace")
        return super().main(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings(action="default", category=ProsodyWarning):
            warnings.showwarning = lambda text, *_, **__: click.echo(f"Warning: {text}", err=True)
            try:
                return super().invoke(ctx)
            except ProsodyError as error:
                raise click.ClickException(str(error)) from None
            except BrokenPipeError:
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                ctx.exit(_PIPE_CLOSED)
            except OSError as error:
                raise click.ClickException(str(error)) from None
            except KeyboardInterrupt:
                ctx.exit(_INTERRUPTED)


@click.group(
    cls=_Commands,
    commands=[
        module.command
        for module in (phrase, draw, explain, tableau, rank, typology, compare, train, serve)
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="prosody-tree")
def main() -> None:
    """Prosodic phrasing from text or a parse.

    \b
    Try:  prosody-tree phrase "The ferry from the island was late again."
    In the output, || is a primary boundary, | a secondary and ! a tertiary.
    """
    # Phrasing makes many short-lived objects and few cycles, so the collector can run seldom.
    gc.set_threshold(100_000)
