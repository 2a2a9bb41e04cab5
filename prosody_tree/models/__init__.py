"""The phrasing models. To add one, declare it in a module of its own and list it here."""

from prosody_tree.models import boosted, cart, optimality, salience, template, threshold

_MODELS = [
    salience.DECLARATION,
    threshold.DECLARATION,
    template.DECLARATION,
    cart.DECLARATION,
    boosted.DECLARATION,
    optimality.DECLARATION,
]

DECLARATIONS = {model.name: model for model in _MODELS}
#: The options of all the models, and those of their training, by name.
OPTIONS = {option.name: option for model in DECLARATIONS.values() for option in model.options}
TRAININGS = {name: model.training for name, model in DECLARATIONS.items() if model.training}
#: What `train` takes for each model. That of `optimality` writes a ranking, and no model file.
TRAINABLE = {name: own.options for name, own in TRAININGS.items()} | {
    "optimality": optimality.FITTING
}
TRAINING_OPTIONS = {option.name: option for options in TRAINABLE.values() for option in options}
