"""The command line's commands. Each imports what it needs only when run, so that `--help` is quick."""
