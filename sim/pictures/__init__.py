"""Pictures of a result's fields, drawn by pyvista."""
