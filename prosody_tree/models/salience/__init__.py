"""The boundary salience rules of Bachenko & Fitzpatrick (1990), and their rule language."""
