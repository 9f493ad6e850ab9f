"""Keeps the editor, which has no log-in, to this machine and to its own pages."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from fastapi import HTTPException, Request

_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-real-ip")


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def require_local_request(request: Request) -> None:
    """The Host check stops DNS rebinding, and the Origin check stops cross-site request forgery (CSRF)."""
    settings = request.app.state.settings
    if not is_loopback(settings.host):
        raise HTTPException(403, "The editor is only offered when the server listens on loopback.")
    # A proxy on this machine makes every visitor look local, and need not say so.
    if settings.is_for_a_site and not settings.edit:
        raise HTTPException(403, "The editor is not offered on a server for a web site.")
    if any(header in request.headers for header in _PROXY_HEADERS):
        raise HTTPException(403, "The editor does not answer through a proxy.")
    host_header = request.headers.get("host", "")
    if not _names_loopback(host_header):
        raise HTTPException(403, "The editor answers only to the host names localhost, 127.0.0.1 and [::1].")
    if _is_from_another_site(request, own_origin=f"http://{host_header}"):
        raise HTTPException(403, "Another web site may not use the editor.")


def _names_loopback(host_header: str) -> bool:
    if "@" in host_header:
        # What stands before it would be taken for a user's name, and go unchecked.
        return False
    try:
        name = urlsplit(f"//{host_header}").hostname
    except ValueError:
        return False
    return is_loopback(name or "")


def _is_from_another_site(request: Request, own_origin: str) -> bool:
    """A client that is not a browser sends neither header, and is let through."""
    origin = request.headers.get("origin", own_origin)
    site = request.headers.get("sec-fetch-site", "none")
    return origin != own_origin or site not in ("none", "same-origin")
