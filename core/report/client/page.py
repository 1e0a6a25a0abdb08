"""The three pages as one HTML file that needs no other."""

from ...pv.money.account import spread, with_money
from ...pv.results import Design
from ...steps import Steps, stage
from ...study import Study
from ...weather.site import place_label
from ..contents import Contents
from ..images import image_address
from ..markup import Child, document, tag
from ..views import Setting
from .pictures import cover_steps, where_steps
from .places import listed_facades, places
from .proposal import proposal
from .returns import returns
from .style import STYLE

_OFFLINE = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_LIMITS = (
    "Figures are rounded, so they may not add up exactly. They are estimates for early design, not an offer. "
    "Tax, grants and loans are not counted; structure, wiring, fire rules and permits are not checked."
)


def client_page_steps(contents: Contents, study: Study, design: Design) -> Steps[str]:
    design, setting = with_money(design, study.weather), Setting.of(study)
    cover = yield from stage(cover_steps(setting, design, contents.picture), 0, 0.4)
    views = yield from stage(where_steps(setting, design, listed_facades(design, bool(contents.variants))), 0.4, 1)
    pages = [(_heading(contents), proposal(study, design, cover)), places(study, design, contents.variants, views)]
    if design.panel_count and spread(study.weather):  # else the first page has said all that there is to say
        pages.append(returns(design, study.weather))
    pages[-1] = pages[-1], tag("p.caption", _LIMITS)
    credit = " · ".join(filter(None, (contents.practice, contents.title)))
    sheets = (
        tag("section", page, tag("footer", tag("bdi", credit), tag("span", f"Made with Sunclad · {at} / {len(pages)}")))
        for at, page in enumerate(pages, 1)
    )
    return document(contents.title, STYLE, _OFFLINE, tag("body", tag("main", sheets)))


def _heading(contents: Contents) -> Child:
    site = contents.weather.site
    logo = tag("img", src=image_address(contents.logo), alt="Logo") if contents.logo else None
    practice = tag("div.practice", contents.practice and tag("bdi", contents.practice), logo)
    return (
        tag("header", tag("div.kicker", "Solar proposal"), practice),
        tag("h1" + ".long" * (len(contents.title) > 45), contents.title, dir="auto"),
        tag("p.place", site.name or place_label(site)),
        contents.warning and tag("p.warning", contents.warning),
    )
