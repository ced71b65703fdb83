"""From a case to a model and back: springs, mesh, footing, loads, and results for each pile. Nothing here is public."""
