"""The model seen as buildings: what shows outdoors, and what it is."""
