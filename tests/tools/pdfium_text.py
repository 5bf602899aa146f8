"""Prints the text of the PDF on standard input, as PDFium (Chrome, Edge) copies it."""

import sys

import pypdfium2  # type: ignore[import-untyped]

for page in pypdfium2.PdfDocument(sys.stdin.buffer.read()):
    sys.stdout.buffer.write(page.get_textpage().get_text_range().encode() + b"\n")
