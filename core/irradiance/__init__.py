"""Visibility, sky models and reflection."""
