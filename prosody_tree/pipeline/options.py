"""Checks the user's options against the declarations, and builds a model and stages from them."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from prosody_tree.base.errors import Place, ProsodyError, unknown_name_message
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language, language_codes, load_language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.model_file import ModelFile, reporting_damage
from prosody_tree.base.options import Option
from prosody_tree.models import DECLARATIONS, OPTIONS
from prosody_tree.models.declaration import Declaration, Model, Values, at_rate
from prosody_tree.pipeline.stages import Conventions, Stages
from prosody_tree.syntax.categories import CLAUSE_LABELS, category
from prosody_tree.syntax.no_parser import NoParser
from prosody_tree.syntax.parsers import PARSERS, build_parser


@dataclass(frozen=True)
class Options:
    """The language, model, parser and other options that the user chose.

    A field is None if the user did not set it, so that its default applies.
    """

    lang: str | None = None
    model: str | None = None
    parser: str | None = None
    parser_model: str | None = None
    conventions: Conventions = field(default_factory=Conventions)
    #: The options that belong to a model.
    values: Values = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        lang: str | None = None,
        model: str | None = None,
        parser: str | None = None,
        parser_model: StrPath | None = None,
        leaning: bool | None = None,
        clauses: str | Iterable[str] | None = None,
        **values: Any,
    ) -> Self:
        """Build `Options` from the keywords of `Phraser`, which are also the command line's flags.

        `values` are the keywords that belong to a model, such as `rules="bf1990"`. An unknown name
        or a bad value raises `ProsodyError`. A file that an option names is read at once.
        """
        if model and model not in DECLARATIONS:
            raise ProsodyError(unknown_name_message("model", model, DECLARATIONS))
        if parser is not None and parser not in PARSERS:
            raise ProsodyError(unknown_name_message("parser", parser, PARSERS))
        parser_model = None if parser_model is None else os.fspath(parser_model)
        leaning = None if leaning is None else bool(leaning)
        conventions = Conventions(leaning, clause_labels(clauses))
        return cls(lang, model, parser, parser_model, conventions, checked_values(values, OPTIONS))

    @property
    def chooses_phrasing(self) -> bool:
        """Whether the user chose any option besides the language."""
        chosen = self.model, self.parser, self.parser_model, self.values
        return any(chosen) or self.conventions != Conventions()

    @property
    def assumes_language(self) -> bool:
        """Whether English is only assumed, since no option or model file names a language."""
        return not self.lang and "model_file" not in self.values

    @property
    def language(self) -> Language:
        """The language that was named, or else that of the model file, or else English."""
        file = self.values.get("model_file")
        return load_language(self.lang or (file.language if file else "en"))

    @property
    def declaration(self) -> Declaration:
        """The declaration of the model to use.

        That is the model that was named, or that an option implies, or else the language's default.
        """
        if self.model:
            return DECLARATIONS[self.model]
        if file := self.values.get("model_file"):
            if file.kind not in DECLARATIONS:
                cause = unknown_name_message("model", file.kind, DECLARATIONS)
                raise ProsodyError(cause, Place(file.source))
            return DECLARATIONS[file.kind]
        implied = (_models_taking(name)[0] for name in self.values if OPTIONS[name].names_system)
        return DECLARATIONS[next(implied, self.default_model)]

    @property
    def default_model(self) -> str:
        """The name of the model to use if none is named or implied.

        That is the language's default, unless only its fallback takes all the options that were
        given. So `--lang zh --threshold 5` chooses `threshold`, and not `boosted`.
        """
        for name in self.language.default_model, self.language.fallback_model:
            if name and all(map(DECLARATIONS[name].takes, self.values)):
                return name
        return self.language.default_model

    def with_parser(self, parser: str) -> Self:
        """Return a copy that uses this parser. `parser_model` is kept if the parser takes one."""
        model = self.parser_model if PARSERS[parser].takes_model else None
        return replace(self, parser=parser, parser_model=model)

    def with_values(self, **values: Any) -> Self:
        """Return a copy of the options in which these options of the model are set."""
        return replace(self, values={**self.values, **values})


def clause_labels(names: str | Iterable[str] | None) -> frozenset[str]:
    """Read the value of `--clauses` into a set of the labels that count as clauses.

    It is a list, or a string with commas. `none` is no label at all, and None gives the usual set.
    """
    if names is None:
        return CLAUSE_LABELS
    labels = re.findall(r"[^\s,]+", names if isinstance(names, str) else ",".join(names))
    return frozenset(category(label) for label in labels if label != "none")


def checked_values(keywords: Mapping[str, Any], known: Mapping[str, Option]) -> dict[str, Any]:
    """Check keywords against their `Option`s, and return the values as the models take them.

    None is left out, and so is an empty list for a repeatable option.
    """
    values = {}
    for name, value in keywords.items():
        if name not in known:
            raise ProsodyError(unknown_name_message("option", name, known))
        if value is not None:
            values[name] = known[name].accept(value)
    return {name: value for name, value in values.items() if value or not known[name].repeatable}


def _models_taking(option: str) -> list[str]:
    """Return the names of the models that take an option."""
    return [name for name, model in DECLARATIONS.items() if model.takes(option)]


def bundled_models() -> dict[str, list[str]]:
    """Return the models that work without training, for each language; its default comes first.

    >>> bundled_models()["en"][:2]
    ['salience', 'threshold']
    """
    return {code: models_for(load_language(code)) for code in language_codes()}


def models_for(language: Language) -> list[str]:
    """Return the models that work for a language without training, its default first."""
    names = (name for name, model in DECLARATIONS.items() if model.ships_for(language))
    return sorted(names, key=lambda name: name != language.default_model)


def options_by_system(
    shared: Options, models: Iterable[str], systems: Mapping[str, Sequence[Any]]
) -> list[Options]:
    """Return one `Options` for each system that `compare` is to score.

    `systems` maps an option such as `rules` to its values, and each value makes one system. Each of
    the `models` makes a system too, unless one of those values already uses that model. Every
    system then gets those of the `shared` options that its model takes.

    For example, `--model salience --model threshold --rules bf1990 --rules refined --threshold 5`
    gives three systems: the two rule sets, and `threshold`. Only the last gets `--threshold 5`.
    """
    chosen = [Options.of(**{name: value}) for name, values in systems.items() for value in values]
    covered = {options.declaration.name for options in chosen}
    chosen += [Options.of(model=model) for model in models if model not in covered]
    for name in shared.values:
        if not any(options.declaration.takes(name) for options in chosen):
            cause = " does not apply to any of the systems compared"
            raise ProsodyError(Message(Flag(name), cause))
    trained_on = (o.language.code for o in chosen if "model_file" in o.values)
    lang = shared.lang or next(trained_on, None)
    complete = []
    for options in chosen:
        model = options.declaration
        values = {name: value for name, value in shared.values.items() if model.takes(name)}
        values.update(options.values)
        complete.append(replace(shared, lang=lang, model=model.name, values=values))
    return complete


def build_model(options: Options) -> Model:
    """Build the model that the options choose, or raise an error if an option does not apply."""
    declaration = options.declaration
    for name in options.values:
        if not declaration.takes(name):
            takers = " or ".join(_models_taking(name))
            cause = f" does not apply to the {declaration.name} model, only to {takers}"
            raise ProsodyError(Message(Flag(name), cause))
    if not declaration.supports(options.language):
        cause = f"the {declaration.name} model does not work for {options.language.name}"
        raise ProsodyError(cause)
    if declaration.training:
        return _build_trained(declaration, options.values, options.language)
    return declaration.build(options.values, options.language)


def build_stages(options: Options, model: Model | None = None) -> Stages:
    """Build the stages that analyse sentences for a model.

    Their parser is the one that was named, or else the one that the model asks for.
    """
    language = options.language
    full_parse = model is not None and options.declaration.full_parse(model)
    parser = build_parser(options.parser, language, options.parser_model, full_parse)
    if model is None and isinstance(parser, NoParser):  # only other tools' files are compared
        parser = NoParser(language, takes_raw_text=True)
    conventions = options.conventions
    if conventions.leaning is None:
        leaning = model is None or options.declaration.leaning(model)
        conventions = conventions._replace(leaning=leaning)
    return Stages(language, parser, full_parse, conventions, options.declaration.strong_stranding)


def _build_trained(declaration: Declaration, values: Values, language: Language) -> Model:
    """Build a trained model from the user's model file, or else from the bundled one."""
    file = values.get("model_file") or _load_bundled(declaration, language)
    if (file.kind, file.language) != (declaration.name, language.code):
        raise ProsodyError(
            f"this is a {file.kind} model for --lang {file.language}, "
            f"not a {declaration.name} model for --lang {language.code}",
            Place(file.source),
        )
    with reporting_damage(file.source):
        model = declaration.build({**values, "model_file": file}, language)
    file_name = f":{Path(file.source).stem}" if "model_file" in values else ""
    model.name += file_name + at_rate(values)
    return model


def _load_bundled(declaration: Declaration, language: Language) -> ModelFile:
    """Read the model file that ships for a language, or say how to train one."""
    if declaration.ships_for(language):
        return ModelFile.load(declaration.bundled_file(language))
    model = declaration.name
    pairs = "".join(f"\n  --lang {code}: {', '.join(ms)}" for code, ms in bundled_models().items())
    raise ProsodyError(
        f"no {model} model ships for {language.name}. Train one with 'prosody-tree train {model} "
        f"CORPUS --lang {language.code} -o FILE' and pass --model-file FILE, or use one of:{pairs}"
    )
