"""Says what a file is when we cannot read it, and how to save it so that we can."""

import re
from collections.abc import Sequence

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.formats.archives import OLE_SIGNATURE, ZIP_SIGNATURE, has_stream, names_in
from prosody_tree.formats.source import Source

_PRAAT_BINARY = b"ooBinaryFile"
#: The first bytes of the files that `binary_error` describes.
SIGNATURES = (ZIP_SIGNATURE, OLE_SIGNATURE, _PRAAT_BINARY)
_LOCKED = "this file is protected by a password; save a copy without one"
_SAVE_DOCUMENT = "save it as a Word document (.docx) or as plain text"
_SAVE_WORKBOOK = "save it as an Excel workbook (.xlsx) or as CSV"
_SAVE_SLIDES = "copy its sentences into a document or a sheet"
#: A file that gives away the kind of its archive, with the message for that kind.
_ARCHIVES = {
    "xl/workbook.bin": f"this is a binary Excel workbook (.xlsb); {_SAVE_WORKBOOK}",
    "ppt/presentation.xml": f"this is a PowerPoint presentation; {_SAVE_SLIDES}",
    "Index/Document.iwa": "this is a file of Apple's Numbers, Pages or Keynote; "
    "use File > Export To, and choose Excel, CSV or Word",
    "META-INF/container.xml": f"this is an EPUB book; {_SAVE_DOCUMENT}",
    "content.xml": f"this is an OpenDocument text (.odt) or presentation; {_SAVE_DOCUMENT}",
}
#: The same for the streams of Office's older container.
_STREAMS = {
    "EncryptedPackage": _LOCKED,
    "WordDocument": f"this is an old Word document (.doc); {_SAVE_DOCUMENT}",
    "PowerPoint Document": f"this is a PowerPoint presentation; {_SAVE_SLIDES}",
}

PRAAT_TEXT = regex(r'\s*(?:(?:File type\s*=\s*)?"ooTextFile|"Praat chronological TextGrid)')
_PRAAT_CLASS = regex(r'"ooTextFile[^"]*"[^"]*"(\w+)')
_SAVE_AS_TEXT = "open it in Praat and choose Save > Save as text file"
_LIST_TABLEAUX = (
    "give its tableaux to 'rank' or 'typology' as a table, with a row for each candidate and the "
    "columns input, candidate, frequency, and one for each constraint"
)
_MAKE_TEXTGRID = "in Praat, turn it into a TextGrid, and choose Save > Save as text file"
_PRAAT_ADVICE = {
    "TextGrid": _SAVE_AS_TEXT,
    "OTGrammar": _LIST_TABLEAUX,
    "OTMulti": _LIST_TABLEAUX,
    "PairDistribution": _LIST_TABLEAUX,
    "Collection": "in Praat, select just one TextGrid, and choose Save > Save as text file",
    "IntervalTier": _MAKE_TEXTGRID,
    "TextTier": _MAKE_TEXTGRID,
    "Table": "open it in Praat and choose Save > Save as tab-separated file",
    "Strings": "open it in Praat and choose Save > Save as raw text file",
}
_NO_WORDS = "it has no words, so give the TextGrid of the recording"


def binary_error(data: bytes, source: Source) -> ProsodyError:
    """Return the error for a file that has one of `SIGNATURES`, and that no format can read."""
    if data.startswith(_PRAAT_BINARY):
        name = re.match(rb".?(\w*)", data[len(_PRAAT_BINARY) :], re.DOTALL)
        kind = name[1].decode() if name and name[1] else "object"
        cause = f"this is a binary Praat {kind}; {_PRAAT_ADVICE.get(kind, _NO_WORDS)}"
    elif data.startswith(OLE_SIGNATURE):
        causes = (cause for name, cause in _STREAMS.items() if has_stream(data, name))
        cause = next(causes, "this is an old or a damaged Office file; save it as .docx or .xlsx")
    elif names := names_in(data):
        causes = (cause for name, cause in _ARCHIVES.items() if name in names)
        cause = next(causes, "this is a ZIP archive; unpack it, and give a file or the folder")
    else:
        cause = "this is a ZIP archive, such as XLSX or DOCX, but it is damaged or cut short"
    return ProsodyError(cause, source.at(0))


def password_error(source: Source) -> ProsodyError:
    """Return the error for a file that is encrypted."""
    return ProsodyError(_LOCKED, source.at(0))


def check_praat_object(lines: Sequence[str], source: Source) -> None:
    """Raise an error if the lines are one of Praat's text files, and not an ordinary TextGrid."""
    top = " ".join([line for line in lines[:20] if line.strip()][:2])
    if not PRAAT_TEXT.match(top):
        return
    if "chronological" in top:
        cause = f"this is a TextGrid in Praat's chronological form; {_SAVE_AS_TEXT}"
        raise ProsodyError(cause, source.at(0))
    if (found := _PRAAT_CLASS.search(top)) and found[1] != "TextGrid":
        cause = f"this is a Praat {found[1]}; {_PRAAT_ADVICE.get(found[1], _NO_WORDS)}"
        raise ProsodyError(cause, source.at(0))
