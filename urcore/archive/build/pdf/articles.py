"""The body of each HTML page, without what serves only on a screen."""

from pathlib import Path

from bs4 import BeautifulSoup, SoupStrainer, Tag

SCREEN_ONLY = (
    "script, style, colgroup, .headerlink, .toctree-wrapper, .page-download, .exhibit-csv, "
    ".tag_hide-input > details, summary, hr.footnotes, .citation > .label, .citation .backrefs"
)


def read_articles(site: Path, names: list[str]) -> dict[str, Tag]:
    """The pages by name. Each id, and each link to one, becomes ``PAGE:ID``, unique in the book."""
    articles = {}
    for name in names:
        html = (site / "book" / f"{name}.html").read_text(encoding="utf-8")
        soup = BeautifulSoup(html, "html.parser", parse_only=SoupStrainer("article"))
        for element in soup.select(SCREEN_ONLY):
            element.extract()
        for element in soup.select("[id]"):
            element["id"] = f"{name}:{element['id']}"
        for link in soup.select("a[href]:not(.external)"):
            file, _, fragment = str(link["href"]).partition("#")
            link["href"] = f"{Path(file).stem or name}:{fragment}"
        # A link to a whole page leads to its title.
        soup.select("h1")[0]["id"] = f"{name}:"
        articles[name] = soup
    return dict(articles)
