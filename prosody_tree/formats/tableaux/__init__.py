"""Formats for constraint grammars: tableaux, attested forms, hierarchies and typologies."""
