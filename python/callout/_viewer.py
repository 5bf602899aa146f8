"""The web viewer in a notebook."""

from html import escape


class Viewer:
    """What `Document.show` gives. A notebook that is saved with it holds the whole STEP file."""

    def __init__(self, page: str, name: str, height: int) -> None:
        self._page = page
        self._name = name
        self._height = int(height)

    def _repr_html_(self) -> str:
        # The sandbox keeps the page from the notebook's own origin.
        return (
            f'<div><iframe title="{escape(self._name)}" sandbox="allow-scripts allow-downloads" '
            f'allow="clipboard-write" style="width: 100%; height: {self._height}px; border: 0" '
            f'srcdoc="{escape(self._page)}"></iframe></div>'
        )

    def __repr__(self) -> str:
        return f"<callout.Viewer of {self._name!r}: it shows itself in a notebook>"
