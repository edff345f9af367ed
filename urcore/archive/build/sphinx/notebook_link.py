"""Offer each executed notebook under the title of its page."""

from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx


def _add_link(app: Sphinx, doctree: nodes.document) -> None:
    source = Path(app.env.doc2path(app.env.docname))
    section = doctree.next_node(nodes.section)
    if source.suffix == ".ipynb" and section:
        link = addnodes.download_reference(reftarget=source.name)
        link += nodes.inline(text="Executed notebook")
        section.insert(1, nodes.paragraph("", "", link, classes=["notebook-link"]))


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _add_link, priority=400)  # before downloads are collected
