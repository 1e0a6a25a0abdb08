"""What the .blend holds, and whether it is still current."""
