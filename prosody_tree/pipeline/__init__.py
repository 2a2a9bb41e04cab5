"""Runs the steps from input sentences and the user's options to phrasings or a trained model."""
