"""Places, time zones and climate for the whole world, from the packed tables beside this file (see CREDITS.md)."""
