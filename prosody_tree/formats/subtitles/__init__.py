"""SRT, WebVTT and Whisper's timed text: the cues, what is said in them, and the sentences."""
