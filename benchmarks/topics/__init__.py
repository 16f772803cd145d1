"""One module a topic. Each has a `TITLE`, and a `rows()` that yields its `Row`s."""
