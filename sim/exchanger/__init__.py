"""Rating a double-pipe exchanger around a tube."""
