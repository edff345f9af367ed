"""From the sources in ``book/`` to executed notebooks, a site and a PDF."""
