"""The web server, its middleware and its health check."""
