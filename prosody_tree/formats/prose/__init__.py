"""Formats that hold running text: plain, marked and tagged text, Markdown, subtitles and SSML."""
