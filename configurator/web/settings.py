"""The server's settings, and the parsers of the flags that give them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from configurator import ConfiguratorError
from configurator.wording import LONGEST_QUOTE

_PATH_PART = re.compile(r"[A-Za-z0-9_~-][A-Za-z0-9_.~-]*")
_ORIGIN = re.compile(r"(?P<scheme>https?)://(?P<host>[\w-]+(\.[\w-]+)*|\[[0-9a-f:]+\])(:(?P<port>[0-9]{1,5}))?/?")
_USUAL_PORTS = {"http": 80, "https": 443}
_HIGHEST_PORT = 65535


class Settings(NamedTuple):
    root: str
    host: str = "127.0.0.1"
    edit: bool = False
    base_path: str = ""
    """The base path is empty, or has the form /configurator."""
    origins: Sequence[str] = ()
    """These sites may frame the pages and call the API."""

    @property
    def is_for_a_site(self) -> bool:
        return bool(self.base_path or self.origins)


def read_base_path(typed: str) -> str:
    parts = [part for part in typed.strip().split("/") if part]
    if not all(map(_PATH_PART.fullmatch, parts)):
        advice = "Give only what follows the site's name, in letters, digits and dashes, as in /configurator."
        raise ConfiguratorError(f"--base-path cannot be {typed[:LONGEST_QUOTE]}. {advice}")
    return "".join(f"/{part}" for part in parts)


def read_origins(typed: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_origin(each.strip()) for several in typed for each in several.split(",")))


def _origin(typed: str) -> str:
    """Normalises an origin to the form that a browser sends, since the two are compared letter by letter."""
    found = _ORIGIN.fullmatch(typed.lower())
    if not found or int(found["port"] or 0) > _HIGHEST_PORT:
        advice = "Name each site in full and without a path, as in https://shop.example."
        raise ConfiguratorError(f'--allow-origin cannot be "{typed[:LONGEST_QUOTE]}". {advice}')
    if not found["host"].isascii():
        raise ConfiguratorError(f"--allow-origin needs {typed[:LONGEST_QUOTE]} in its form that begins with xn--.")
    site, usual_port = f"{found['scheme']}://{found['host']}", _USUAL_PORTS[found["scheme"]]
    port = int(found["port"] or usual_port)
    return site if port == usual_port else f"{site}:{port}"
