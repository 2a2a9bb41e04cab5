"""Lets the command line run as `python -m prosody_tree`."""

from prosody_tree.cli import main

if __name__ == "__main__":
    main()
