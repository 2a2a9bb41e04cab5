"""One module a format, reader beside writer. `reading` and `writing` choose among them."""
