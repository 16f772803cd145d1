"""What a release promised. `write` records it once, and the tests hold every later commit to it."""
