"""The models: each turns a case's inputs into a result."""
