"""Tells a page's boilerplate from its content by the tags and names that sites give them."""

import re
from enum import IntEnum, auto
from functools import lru_cache

from hearch.page.layout import Box
from hearch.page.markup import words


class Role(IntEnum):
    PLAIN = auto()
    CONTENT = auto()
    CAPTION = auto()
    BOILERPLATE = auto()
    COMMENTS = auto()


_BOILERPLATE_TAGS = words("aside dialog footer menu nav")
_NAMED_BY_TAG = _BOILERPLATE_TAGS | {"figcaption"}
_BOILERPLATE_WORDS = words(
    """ad ads adv advert author authors banner bio breadcrumbs byline categories complementary
    contentinfo copyright credit credits cta date dialog disclaimer disclosure dropdown feedback foot
    likes login masthead menu meta metadata modal nav navbar next noprint overlay pager paging popular
    popup prev previous print promo rating signature signin signup skip sponsor sponsored tags
    teasers timestamp toc toolbar tools tooltip topbar trending vote widget widgets"""
)
_BOILERPLATE_PARTS = re.compile(
    "advertis|blogroll|breadcrumb|consent|cookie|footer|gdpr|navigation|newsletter|outbrain|paginat|paywall"
    "|postmeta|postprofile|user-?(?:info|details|extras)|attribution|recommend|related|share|sharing|sidebar|social|subscri|taboola|tagcloud"
)
_COMMENT_PARTS = re.compile("comment(?!ary|ing)|comentario|kommentar|disqus|^respond$|webmention|trackback")
_CONTENT_NAME = re.compile(
    r"(?:article|blog|entry|post|story|news|markdown)[-_]*(?:body|content|text)$|^e-content$|^entry$"
)
# `has-sidebar` and `category-cookies` describe the post that carries them.
_MODIFIER = re.compile(
    r"(?:tag|category|has|with|without|no|is|js|format|type|author)-.*|.*(?:[:\[]|(?:no|with|has)[-_]sidebar).*"
)
_PART = re.compile(r"[A-Z]?[a-z]+|[A-Z]+")


def role_of(box: Box) -> Role:
    element = box.element
    if box.tag in ("html", "body", "main"):
        return Role.PLAIN
    if not element.keys() and box.tag not in _NAMED_BY_TAG:
        return Role.PLAIN
    names = [element.get("class"), element.get("role"), element.get("itemprop")]
    # A heading's or section's id repeats the author's words, such as "sharing-is-hard".
    if box.tag in ("div", "ul", "ol", "td", "table", "form", "article") or element.get("id") == "comments":
        names.append(element.get("id"))
    role = _role_of_names(" ".join(filter(None, names)))
    if box.tag == "figcaption":
        return Role.CAPTION
    if role is not Role.COMMENTS and (box.tag in _BOILERPLATE_TAGS or box.hidden):
        return Role.BOILERPLATE
    return role


@lru_cache(maxsize=8192)
def _role_of_names(names: str) -> Role:
    roles = set(map(_role_of_name, names.split()))
    by_precedence = (Role.CONTENT, Role.COMMENTS, Role.BOILERPLATE, Role.CAPTION)
    return next((role for role in by_precedence if role in roles), Role.PLAIN)


@lru_cache(maxsize=8192)
def _role_of_name(name: str) -> Role:
    lower = name.lower()
    if _MODIFIER.fullmatch(lower) and not re.match("author-(?:bio|box|info|desc|card)", lower):
        return Role.PLAIN
    if _COMMENT_PARTS.search(lower):
        return Role.COMMENTS
    parts = {part.lower() for part in _PART.findall(name)}
    if "elementor" in parts:
        parts.discard("widget")  # That page builder calls every paragraph a widget.
    if _BOILERPLATE_PARTS.search(lower) or parts & _BOILERPLATE_WORDS:
        return Role.BOILERPLATE
    if "caption" in lower:
        return Role.CAPTION
    return Role.CONTENT if _CONTENT_NAME.search(lower) else Role.PLAIN
