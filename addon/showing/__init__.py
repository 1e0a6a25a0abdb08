"""Results as heat map, panels, overlays and pictures."""
