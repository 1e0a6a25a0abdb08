"""Sun position, weather files, built-in skies and quality checks."""
