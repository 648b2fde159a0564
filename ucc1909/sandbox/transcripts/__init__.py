"""Transcripts (`*.dialog`): reading, replaying and writing them. The format is in docs/qa.md."""
