"""The web application and HTTP API: a thin skin over the Python interface."""
