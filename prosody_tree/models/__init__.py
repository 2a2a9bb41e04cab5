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
TRAINING_OPTIONS = {
    option.name: option for training in TRAININGS.values() for option in training.options
}
