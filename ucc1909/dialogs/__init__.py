"""The conversations: charts, repair and wording. Memory and input in, memory and reply out."""
