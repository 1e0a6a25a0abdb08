"""Modules, layout, power, demand and sizing."""
