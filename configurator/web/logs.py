"""The server logs errors to standard error, and requests, if asked, to standard output."""

import logging
import time
from typing import Any

_TIME = "%Y-%m-%dT%H:%M:%S%z"
log = logging.getLogger("configurator")


def timestamp() -> str:
    return time.strftime(_TIME)


def logging_config(with_requests: bool) -> dict[str, Any]:
    """Returns the settings that each worker passes to `logging.config.dictConfig`."""
    stream = {"class": "logging.StreamHandler", "formatter": "timed"}
    requests = {"handlers": ["requests"], "level": "INFO" if with_requests else "WARNING", "propagate": False}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(message)s", "datefmt": _TIME}},
        "handlers": {
            "errors": stream | {"stream": "ext://sys.stderr"},
            "requests": stream | {"stream": "ext://sys.stdout"},
        },
        "root": {"handlers": ["errors"], "level": "WARNING"},
        "loggers": {"uvicorn.access": requests},
    }
