"""The ray kernel and its scene."""
