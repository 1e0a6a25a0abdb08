"""Demand as utilities, meters, simulations and bills give it."""
