"""Runs the stages in order: from options and records to phrasings, or to a trained model."""
