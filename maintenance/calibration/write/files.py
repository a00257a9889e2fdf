"""Files of the project, and the tables within its pages."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..cache import ROOT


@dataclass
class Files:
    """They are compared with what they should hold, and replaced only if `writing`."""

    writing: bool
    root: Path = ROOT
    stale: list[str] = field(default_factory=list)

    def put(self, name: str, text: str) -> None:
        """Replaces a file whole, or not at all."""
        path = self.root / name
        if path.exists() and path.read_text(encoding="utf-8") == text:
            print(f"{name} is up to date", flush=True)
        elif self.writing:
            partial = path.with_name(path.name + ".partial")
            partial.write_text(text, encoding="utf-8")
            partial.replace(path)
            print(f"wrote {name}", flush=True)
        else:
            self.stale.append(name)
            print(f"{name} differs; --write would replace it", flush=True)

    def fill(self, page: str, **contents: str) -> None:
        """Puts each table between its two comments in the page."""
        text = (self.root / page).read_text(encoding="utf-8")
        for name, table in contents.items():
            print(f"\n{name}\n{table}")
            opening, closing = f"<!-- calibration: {name} -->\n", "<!-- end -->"
            found = re.search(f"{opening}(.*?){closing}", text, re.DOTALL)
            if not found:
                raise ValueError(f"{page} has no place for the table {name}")
            text = text[: found.start(1)] + table + text[found.end(1) :]
        self.put(page, text)
