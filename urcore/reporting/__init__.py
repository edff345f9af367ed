"""From a file to its report, as text, JSON, CSV, LaTeX or HTML. See docs/your-data.md."""
