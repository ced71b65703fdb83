"""From a case to a model and back, one folder a stage. It knows a design standard only through `standard.py`."""
