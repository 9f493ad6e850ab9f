"""A real server, and a page on it that fails its test on a script error or a request to anywhere else."""

import re
import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from support import COMMAND, environment


def wait_for(server):
    """Its address, once it listens."""
    url = re.search(r"http://\S+/", server.stderr.readline())[0]
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", urlsplit(url).port)) == 0:
                break
        time.sleep(0.1)
    return url


@contextmanager
def serving(root, *flags):
    command = [*COMMAND, "serve", *flags, "--port", "0", "--root", root]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment()) as server:
        try:
            yield wait_for(server)
        finally:
            server.terminate()


@contextmanager
def put_back(path):
    """Lets a test edit a file that a shared server reads."""
    before = path.read_bytes()
    try:
        yield path
    finally:
        path.write_bytes(before)


@contextmanager
def page_at(browser, address, others=()):
    context = browser.new_context(base_url=address, permissions=["clipboard-read", "clipboard-write"])
    known = (address, "blob:", *others)
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(known) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


def box(page, name):
    """The box in which an option's value is typed."""
    return page.locator(f"#{name}-typed")


def enter(page, name, text):
    box(page, name).fill(text)
    box(page, name).press("Enter")


def value(page, choice):
    """The button for a choice such as size=2."""
    return page.locator(f'[id="{choice}"]')
