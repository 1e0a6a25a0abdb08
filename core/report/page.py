"""The report: one HTML page that needs no other file."""

from ..steps import Steps
from .contents import Contents
from .markup import tag


def page_steps(contents: Contents) -> Steps[str]:
    yield 0
    body = tag("body", tag("h1", contents.title), tag("ul", (tag("li", note) for note in contents.all_notes)))
    return "<!doctype html>" + tag("html", tag("head", tag("meta", charset="utf-8")), body, lang="en")
