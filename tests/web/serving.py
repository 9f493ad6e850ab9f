"""A real server, and a page on it that fails its test on a script error or a request to anywhere else."""

import re
import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from support import COMMAND, environment


@contextmanager
def serving(root, *flags):
    command = [*COMMAND, "serve", *flags, "--port", "0", "--root", root]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment()) as server:
        try:
            url = re.search(r"http://\S+/", server.stderr.readline())[0]
            for _ in range(600):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", urlsplit(url).port)) == 0:
                        break
                time.sleep(0.1)
            yield url
        finally:
            server.terminate()


@contextmanager
def page_at(browser, address):
    context = browser.new_context(base_url=address, permissions=["clipboard-read", "clipboard-write"])
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith((address, "blob:")) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []
