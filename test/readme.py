"""The snippets of the README and the other pages."""

import re

from conftest import ROOT


def blocks(page="README.md"):
    """The language and the text of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)


def commands():
    """Each shell command of the README, without its comment."""
    text = "".join(text for language, text in blocks() if language == "sh").replace("\\\n", "")
    return [line.split("#")[0].strip() for line in text.splitlines()]
