"""The phrasing models. To add one, declare it in a module of its own and list it here."""

from prosody_tree.models import boosted, cart, optimality, roberta, salience, template, threshold
from prosody_tree.models.declaration import Declaration

_MODULES = (salience, threshold, template, cart, boosted, roberta, optimality)
_MODELS: list[Declaration] = [module.DECLARATION for module in _MODULES]

#: Each model's declaration, by name.
DECLARATIONS = {model.name: model for model in _MODELS}
#: The options of all the models, by name.
OPTIONS = {option.name: option for model in _MODELS for option in model.options}
#: The models that can be trained, each with the options that `train` takes for it.
TRAINABLE = {
    model.name: model.training.options if model.training else model.fitting
    for model in _MODELS
    if model.training or model.fitting
}
#: The options of `train` for all those models, by name.
TRAINING_OPTIONS = {option.name: option for options in TRAINABLE.values() for option in options}
#: The models that `compare --ablate` applies to, and those that `compare --sweep` applies to.
ABLATABLE = [model.name for model in _MODELS if model.takes("without")]
SWEEPABLE = [model.name for model in _MODELS if model.sweep]
