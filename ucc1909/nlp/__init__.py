"""Text in, facts out. What is unsure is left out, so that the dialog asks."""
