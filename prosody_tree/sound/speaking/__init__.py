"""Says a phrased sentence aloud, with a voice of the Piper synthesiser."""
