"""Mesh faces to facades to sensor cells."""
