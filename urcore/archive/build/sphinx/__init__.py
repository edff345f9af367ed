"""The book's Sphinx extension."""

from sphinx.application import Sphinx

from urcore.archive.build.sphinx import citations, excerpt, exhibit, notebook_link


def setup(app: Sphinx) -> dict[str, bool]:
    for part in (citations, exhibit, excerpt, notebook_link):
        part.setup(app)
    return {"parallel_read_safe": True}
