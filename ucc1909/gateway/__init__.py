"""The service: channels, the turn, workers, API, settings and command line."""
