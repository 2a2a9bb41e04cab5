"""The choices that make a phraser, checked against each other and turned into a model."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from numbers import Integral
from pathlib import Path

from prosody_tree.base.errors import Place, ProsodyError, unknown
from prosody_tree.base.language import Language, language_codes, load_language
from prosody_tree.base.model_file import ModelFile, reading
from prosody_tree.base.resources import MODELS
from prosody_tree.models import RATES, Model
from prosody_tree.models.salience.model import Salience
from prosody_tree.models.salience.reader import read_rules, rule_text
from prosody_tree.models.threshold import THRESHOLDS, Threshold

DEFAULT_RULES = "refined"
PARSERS = ("speech", "benepar")
FUNCTOR_SETS = ("afun", "afunap")
TRAINED_MODELS = ("template", "cart", "boosted")
#: The options that each model takes.
MODEL_OPTIONS = {
    "salience": ("rules", "rules_text", "without", "rate"),
    "threshold": ("threshold", "rate"),
    "template": ("model_file", "functors", "word_limits"),
    "cart": ("model_file",),
    "boosted": ("model_file", "rate"),
}
PER_MODEL = frozenset(name for names in MODEL_OPTIONS.values() for name in names)


@dataclass(frozen=True)
class Options:
    """None, or an empty tuple, is an option that was not given."""

    lang: str | None = None
    model: str | None = None
    model_file: ModelFile | None = None
    #: The name of a bundled rule set or of a rule file; `rules_text` is its text, if that is known.
    rules: str | None = None
    rules_text: str | None = None
    without: Sequence[str] = ()
    rate: str | None = None
    threshold: int | None = None
    functors: str | None = None
    word_limits: Sequence[int] | None = None
    parser: str | None = None
    parser_model: str | None = None

    @property
    def given(self) -> list[str]:
        return [field.name for field in fields(self) if getattr(self, field.name) not in (None, ())]

    @property
    def language(self) -> Language:
        return load_language(self.lang or (self.model_file.language if self.model_file else "en"))

    @property
    def model_name(self) -> str:
        if self.model:
            return self.model
        if self.model_file:
            return self.model_file.kind
        wants_rules = self.rules or self.rules_text is not None
        return "salience" if wants_rules else self.language.default_model


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def bundled_models() -> dict[str, list[str]]:
    """Return the models that work without training, for each language; its default comes first."""
    return {
        code: sorted(
            (m for m in MODEL_OPTIONS if m not in TRAINED_MODELS or _bundled(code, m).exists()),
            key=load_language(code).default_model.__ne__,
        )
        for code in language_codes()
    }


def _bundled(code: str, model: str) -> Path:
    return MODELS / f"{code}-{model}.model"


def spread(
    shared: Options, models: Sequence[str], rule_sets: Sequence[str], files: Sequence[ModelFile]
) -> list[Options]:
    """Return the options of each of several models. Each takes the shared ones that apply to it."""
    chosen = [replace(shared, model="salience", rules=rules) for rules in rule_sets]
    chosen += [replace(shared, model=file.kind, model_file=file) for file in files]
    covered = {options.model for options in chosen}
    chosen += [replace(shared, model=model) for model in models if model not in covered]
    used = {option for options in chosen for option in MODEL_OPTIONS.get(options.model_name, ())}
    for option in sorted(PER_MODEL.intersection(shared.given) - used):
        raise ProsodyError(f"{flag(option)} does not apply to any of the systems compared")
    defaults = vars(Options())
    return [
        replace(
            o, **{k: defaults[k] for k in PER_MODEL.difference(MODEL_OPTIONS.get(o.model_name, ()))}
        )
        for o in chosen
    ]


def build_model(options: Options) -> Model:
    _check(options)
    rate = options.rate or "normal"
    match options.model_name:
        case "salience":
            return _salience(options, rate)
        case "threshold":
            return Threshold(options.threshold or THRESHOLDS[rate])
    return _trained(options, rate)


def _check(options: Options) -> None:
    model = options.model_name
    choices = {"model": MODEL_OPTIONS, "rate": RATES, "parser": PARSERS, "functors": FUNCTOR_SETS}
    for option, known in choices.items():
        value = model if option == "model" else getattr(options, option)
        if value is not None and value not in known:
            raise ProsodyError(unknown(option, value, known))
    for option in options.given:
        if option in PER_MODEL and option not in MODEL_OPTIONS[model]:
            takers = " or ".join(name for name, names in MODEL_OPTIONS.items() if option in names)
            raise ProsodyError(
                f"{flag(option)} does not apply to the {model} model, only to {takers}"
            )
    if options.threshold is not None and options.rate:
        raise ProsodyError("--rate sets the threshold; give it or --threshold, not both")
    if options.threshold is not None and not _is_count(options.threshold):
        raise ProsodyError("--threshold must be a whole number above 0")
    if options.word_limits is not None and list(map(_is_count, options.word_limits)) != [True] * 3:
        raise ProsodyError("--word-limits takes three numbers above 0")


def _is_count(value: object) -> bool:
    return isinstance(value, Integral) and int(value) > 0


def _salience(options: Options, rate: str) -> Model:
    name = options.rules or (DEFAULT_RULES if options.rules_text is None else "rules")
    text = rule_text(name) if options.rules_text is None else options.rules_text
    rule_set = read_rules(text, name, options.language, rate).without(frozenset(options.without))
    if options.rate and not rule_set.has_rates:
        raise ProsodyError(f"--rate does not apply to {name}: these rules set nothing by rate")
    dropped = "".join(f" without {rule}" for rule in options.without)
    return Salience(rule_set, f"salience:{Path(name).stem}{_at(rate)}{dropped}")


def _at(rate: str) -> str:
    return "" if rate == "normal" else f"@{rate}"


def _trained(options: Options, rate: str) -> Model:
    file = options.model_file or _load_bundled(options.language, options.model_name)
    if (file.kind, file.language) != (options.model_name, options.language.code):
        raise ProsodyError(
            f"this is a {file.kind} model for --lang {file.language}, "
            f"not a {options.model_name} model for --lang {options.language.code}",
            Place(file.source),
        )
    model: Model
    with reading(file.source):  # each is imported here because its libraries are slow to load
        if file.kind == "template":
            from prosody_tree.models.template import Template

            model = Template(file, options.functors or "afun", options.word_limits)
        elif file.kind == "cart":
            from prosody_tree.models.cart import Cart

            model = Cart(file)
        else:
            from prosody_tree.models.boosted.model import Boosted

            model = Boosted(file, rate)
    own = f":{Path(file.source).stem}" if options.model_file else ""
    model.name += own + _at(rate)
    return model


def _load_bundled(language: Language, model: str) -> ModelFile:
    if (path := _bundled(language.code, model)).exists():
        return ModelFile.load(path)
    pairs = "".join(f"\n  --lang {code}: {', '.join(ms)}" for code, ms in bundled_models().items())
    raise ProsodyError(
        f"no {model} model ships for {language.name}. Train one with 'prosody-tree train {model} "
        f"CORPUS --lang {language.code} -o FILE' and pass --model-file FILE, or use one of:{pairs}"
    )
