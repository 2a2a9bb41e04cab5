"""`prosody-tree train`."""

from typing import Any

import click

from prosody_tree.base.language import load_language
from prosody_tree.cli import arguments
from prosody_tree.cli.terminal import progress
from prosody_tree.formats.reading import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.models.cart import MAX_WINDOW
from prosody_tree.pipeline import training


@click.command("train")
@click.argument("model", type=click.Choice(list(training.SETTINGS)), metavar="MODEL")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE", required=True, help="The model file to write.")
@arguments.lang
@arguments.gold_format
@arguments.word_limits
@click.option(
    "--window", type=click.IntRange(1, MAX_WINDOW), help="cart: tags on each side.  [default: 2]"
)
@click.option(
    "--history/--no-history", default=None, help="cart: use the earlier breaks.  [default: yes]"
)
@click.option(
    "--lengths/--no-lengths",
    default=None,
    help="cart: use word and phrase lengths.  [default: yes]",
)
@click.option(
    "--break-weight",
    type=click.FloatRange(0.01, 100),
    metavar="X",
    help="cart: a higher weight gives more breaks.  [default: 1.6]",
)
@click.option(
    "--trees", type=click.IntRange(1), metavar="N", help="boosted: how many trees.  [default: 130]"
)
@click.option(
    "--cut-off",
    type=click.FloatRange(0, 1, min_open=True, max_open=True),
    metavar="P",
    help="boosted: the probability that makes a break in punctuated text.  [default: the best F1]",
)
def command(
    model: str,
    corpora: tuple[str, ...],
    output: str,
    lang: str | None,
    source_format: str | None,
    encoding: str | None,
    pauses: tuple[float, float] | None,
    **chosen: Any,
) -> None:
    """Train a model on people's phrasing.

    MODEL is template, cart or boosted. A CORPUS is in any format that 'compare' takes as gold.
    """
    settings = {name: value for name, value in chosen.items() if value is not None}
    training.check_settings(model, settings)
    arguments.protect(corpora, output)
    language = load_language(lang or "en")
    files = [
        GoldFile(Source(name, language, pauses=pauses), source_format, encoding) for name in corpora
    ]
    for file in files:
        file.check_pauses()
    examples = training.examples_of(files, language, progress)
    trained, report = training.train(model, examples, corpora, progress, **settings)
    trained.save(output)
    click.echo(f"{report}\nWrote {output}, from {len(examples):,} sentences of {language.name}.")
